package io.pcdbridge.modbus;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a simulated slave tells about itself: its counters, its event log and its identity. */
final class SlaveDiagnostics {
  private static final List<String> IDENTITY = List.of("pcdbridge", "simulated slave", "1.0");
  private static final int SLAVE_ID = 1;
  private static final int RUNNING = 0xFF;
  private static final int BASIC_CONFORMITY = 1;

  private static final int LOG_LENGTH = 64;
  private static final int RECEIVE_EVENT = 0x80;
  private static final int BROADCAST_RECEIVED = 0x40;
  private static final int SEND_EVENT = 0x40;
  private static final int REQUEST_REFUSED = 0x01;
  private static final int ABORTED = 0x02;

  /** The frames on a line, which all its slaves count alike. */
  static final class Traffic {
    int sound;
    int corrupt;
  }

  final Dialect dialect;
  private final Traffic traffic;
  private final Deque<Byte> log = new ArrayDeque<>();
  private int messages;
  private int broadcasts;
  private int unanswered;
  private int exceptions;
  private int carriedOut;

  SlaveDiagnostics(Dialect dialect, Traffic traffic) {
    this.dialect = dialect;
    this.traffic = traffic;
  }

  void received(boolean broadcast) {
    messages++;
    broadcasts += broadcast ? 1 : 0;
    log(RECEIVE_EVENT | (broadcast ? BROADCAST_RECEIVED : 0));
  }

  void ended(byte[] request, byte @Nullable [] reply, boolean broadcast) {
    unanswered += reply == null || broadcast ? 1 : 0;
    if (reply == null) {
      return;
    }
    if ((reply[0] & FunctionCode.EXCEPTION) != 0) {
      exceptions++;
      log(SEND_EVENT | (reply[1] <= 3 ? REQUEST_REFUSED : ABORTED));
    } else {
      carriedOut += request[0] == FunctionCode.GET_EVENT_COUNTER.code ? 0 : 1;
      log(SEND_EVENT);
    }
  }

  private void log(int event) {
    log.addFirst((byte) event);
    if (log.size() > LOG_LENGTH) {
      log.removeLast();
    }
  }

  byte[] reply(DiagnosticQuery inquiry) {
    FunctionCode function = inquiry.function;
    return switch (inquiry) {
      case EXCEPTION_STATUS -> function.withBytes(0);
      case BUS_MESSAGES -> counter(inquiry, busMessages());
      case CRC_ERRORS -> counter(inquiry, traffic.corrupt);
      case EXCEPTIONS -> counter(inquiry, exceptions);
      case SLAVE_MESSAGES -> counter(inquiry, messages);
      case UNANSWERED -> counter(inquiry, dialect == Dialect.JBUS ? broadcasts : unanswered);
      case DIAGNOSTIC_REGISTER, NAKS, BUSY_REPLIES, OVERRUNS -> counter(inquiry, 0);
      case EVENT_COUNTER -> function.withWords(0, carriedOut);
      case EVENT_LOG -> eventLog(function);
      case SLAVE_ID -> function.withBytes(2, SLAVE_ID, RUNNING);
      case IDENTIFICATION -> identification(inquiry);
    };
  }

  private int busMessages() {
    return traffic.sound + (dialect == Dialect.JBUS ? 0 : traffic.corrupt);
  }

  private static byte[] counter(DiagnosticQuery inquiry, int count) {
    return inquiry.function.withWords(inquiry.subFunction, count);
  }

  private byte[] eventLog(FunctionCode function) {
    ByteBuffer pdu = ByteBuffer.allocate(8 + log.size());
    pdu.put(function.withBytes(6 + log.size()));
    pdu.putShort((short) 0).putShort((short) carriedOut).putShort((short) busMessages());
    log.forEach(pdu::put);
    return pdu.array();
  }

  private static byte[] identification(DiagnosticQuery inquiry) {
    ByteBuffer pdu = ByteBuffer.allocate(PduLength.LONGEST_PDU).put(inquiry.pdu(), 0, 3);
    pdu.put(new byte[] {BASIC_CONFORMITY, 0, 0, (byte) IDENTITY.size()});
    for (int object = 0; object < IDENTITY.size(); object++) {
      byte[] text = IDENTITY.get(object).getBytes(StandardCharsets.US_ASCII);
      pdu.put((byte) object).put((byte) text.length).put(text);
    }
    return Arrays.copyOf(pdu.array(), pdu.position());
  }
}
