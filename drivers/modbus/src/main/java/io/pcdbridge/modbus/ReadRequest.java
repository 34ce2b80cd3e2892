package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Span;
import org.jspecify.annotations.Nullable;

/** Functions 1 to 4. */
record ReadRequest(DataTable table, Span span) implements ModbusRequest<int[]> {
  ReadRequest {
    if (span.count() > table.maxRead()) {
      throw new IllegalArgumentException(span + " is too long for one read");
    }
  }

  @Override
  public FunctionCode function() {
    return table.read;
  }

  @Override
  public byte[] pdu() {
    return function().withWords(span.start(), span.count());
  }

  @Override
  public int replyLength() {
    return 2 + table.byteCount(span.count());
  }

  @Override
  public @Nullable String flaw(byte[] reply) {
    if (reply.length == replyLength()) {
      return null;
    }
    boolean tooShort = reply.length < replyLength();
    String limit = table.area.holdsBits() ? "max-bits" : "max-words";
    return "the reply is too %s: %d bytes of data, where %s takes %d%s"
        .formatted(
            tooShort ? "short" : "long",
            reply.length - 2,
            span,
            replyLength() - 2,
            tooShort ? "; if the device sends no more at once, lower `" + limit + "`" : "");
  }

  @Override
  public int[] answer(byte[] reply) {
    return table.unpack(reply, 2, span.count());
  }

  @Override
  public String meaning() {
    return "read " + span;
  }
}
