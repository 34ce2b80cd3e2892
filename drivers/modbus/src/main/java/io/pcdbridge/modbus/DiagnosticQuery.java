package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.util.stream.Stream;

/**
 * The questions that a device answers about itself. None changes anything: the sub-functions of
 * function 8 that restart a device, silence it or clear its counters are absent.
 *
 * <p>Each has an area of bytes: the length of the reply's PDU, and then the PDU. So a cell has the
 * number that its byte has in the specification, which counts from 1.
 */
@SuppressWarnings("ImmutableEnumChecker") // A Span is an immutable record.
enum DiagnosticQuery {
  EXCEPTION_STATUS(FunctionCode.READ_EXCEPTION_STATUS, 2, 2),
  DIAGNOSTIC_REGISTER(0x02),
  BUS_MESSAGES(0x0B),
  CRC_ERRORS(0x0C),
  EXCEPTIONS(0x0D),
  SLAVE_MESSAGES(0x0E),
  UNANSWERED(0x0F),
  NAKS(0x10),
  BUSY_REPLIES(0x11),
  OVERRUNS(0x12),
  EVENT_COUNTER(FunctionCode.GET_EVENT_COUNTER, 5, 5),
  EVENT_LOG(FunctionCode.GET_EVENT_LOG, 8, 72),
  SLAVE_ID(FunctionCode.REPORT_SLAVE_ID, 3, PduLength.LONGEST_PDU),
  IDENTIFICATION(FunctionCode.READ_DEVICE_IDENTIFICATION, 7, PduLength.LONGEST_PDU);

  /** Tells device identification from the other uses of function 43. */
  static final int MEI_TYPE = 14;

  private static final int BASIC_OBJECTS = 1;

  final FunctionCode function;
  final int subFunction;
  final int shortestReply;
  final int longestReply;
  final Span span;

  DiagnosticQuery(int subFunction) {
    this(FunctionCode.DIAGNOSTICS, subFunction, 5, 5);
  }

  DiagnosticQuery(FunctionCode function, int shortestReply, int longestReply) {
    this(function, 0, shortestReply, longestReply);
  }

  DiagnosticQuery(FunctionCode function, int subFunction, int shortestReply, int longestReply) {
    this.function = function;
    this.subFunction = subFunction;
    this.shortestReply = shortestReply;
    this.longestReply = longestReply;
    String name = "function " + function.code + (subFunction == 0 ? "" : "/" + subFunction);
    var area = new Area(name + " byte ", 8, 1 + longestReply, false);
    this.span = new Span(area, 0, area.size());
  }

  static DiagnosticQuery of(Area area) {
    return Stream.of(values())
        .filter(inquiry -> inquiry.span.area().equals(area))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(area + " is no Modbus area"));
  }

  byte[] pdu() {
    return switch (function) {
      case DIAGNOSTICS -> function.withWords(subFunction, 0);
      case READ_DEVICE_IDENTIFICATION -> function.withBytes(MEI_TYPE, BASIC_OBJECTS, 0);
      default -> function.withBytes();
    };
  }

  /** The whole area, holding a reply. */
  int[] cells(byte[] reply) {
    int[] cells = new int[span.count()];
    cells[0] = reply.length;
    for (int i = 0; i < reply.length; i++) {
      cells[1 + i] = reply[i] & 0xFF;
    }
    return cells;
  }

  /** The reply that an area holds. */
  static byte[] reply(int[] cells) {
    byte[] reply = new byte[cells[0]];
    for (int i = 0; i < reply.length; i++) {
      reply[i] = (byte) cells[1 + i];
    }
    return reply;
  }
}
