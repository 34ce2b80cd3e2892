package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Span;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Functions 7, 8, 11, 12, 17 and 43/14. The answer is a span of the inquiry's area. */
record DiagnosticRequest(DiagnosticQuery inquiry, Span span) implements ModbusRequest<int[]> {
  @Override
  public FunctionCode function() {
    return inquiry.function;
  }

  @Override
  public byte[] pdu() {
    return inquiry.pdu();
  }

  /** The longest, so that no reply is cut off by the timeout on a slow line. */
  @Override
  public int replyLength() {
    return inquiry.longestReply;
  }

  @Override
  public @Nullable String flaw(byte[] reply) {
    if (reply.length < inquiry.shortestReply || reply.length > inquiry.longestReply) {
      return "a reply to function %d cannot have %d bytes".formatted(function().code, reply.length);
    }
    boolean sameQuestion =
        switch (function()) {
          case DIAGNOSTICS -> Bytes.u16(reply, 1) == inquiry.subFunction;
          case READ_DEVICE_IDENTIFICATION -> reply[1] == DiagnosticQuery.MEI_TYPE;
          default -> true;
        };
    return sameQuestion ? null : "the reply is to another sub-function: " + Bytes.hex(reply);
  }

  @Override
  public int[] answer(byte[] reply) {
    return Arrays.copyOfRange(inquiry.cells(reply), span.start(), span.end());
  }

  @Override
  public String meaning() {
    String subject = inquiry.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return "read " + subject + " (function " + function().code + ")";
  }
}
