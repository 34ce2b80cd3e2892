package io.pcdbridge.modbus;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The only functions that can be sent. Those that stop a device or load a program are absent. */
@SuppressWarnings("ImmutableEnumChecker") // A Shape is an immutable record.
enum FunctionCode {
  READ_COILS(1, PduLength.fixed(5), PduLength.counted(2)),
  READ_DISCRETE_INPUTS(2, PduLength.fixed(5), PduLength.counted(2)),
  READ_HOLDING_REGISTERS(3, PduLength.fixed(5), PduLength.counted(2)),
  READ_INPUT_REGISTERS(4, PduLength.fixed(5), PduLength.counted(2)),
  WRITE_COIL(5, PduLength.fixed(5), PduLength.fixed(5)),
  WRITE_REGISTER(6, PduLength.fixed(5), PduLength.fixed(5)),
  READ_EXCEPTION_STATUS(7, PduLength.fixed(1), PduLength.fixed(2)),
  DIAGNOSTICS(8, PduLength.fixed(5), PduLength.fixed(5)),
  GET_EVENT_COUNTER(11, PduLength.fixed(1), PduLength.fixed(5)),
  GET_EVENT_LOG(12, PduLength.fixed(1), PduLength.counted(2)),
  WRITE_COILS(15, PduLength.counted(6), PduLength.fixed(5)),
  WRITE_REGISTERS(16, PduLength.counted(6), PduLength.fixed(5)),
  REPORT_SLAVE_ID(17, PduLength.fixed(1), PduLength.counted(2)),
  MASK_WRITE_REGISTER(22, PduLength.fixed(7), PduLength.fixed(7)),
  READ_DEVICE_IDENTIFICATION(43, PduLength.fixed(4), new PduLength(7, PduLength.Tail.OBJECTS));

  /** Added to the function code of a reply that refuses. */
  static final int EXCEPTION = 0x80;

  private static final @Nullable FunctionCode[] BY_CODE = new FunctionCode[256];

  static {
    for (FunctionCode function : values()) {
      BY_CODE[function.code] = function;
    }
  }

  final int code;
  final PduLength request;
  final PduLength reply;

  FunctionCode(int code, PduLength request, PduLength reply) {
    this.code = code;
    this.request = request;
    this.reply = reply;
  }

  static @Nullable FunctionCode of(int code) {
    return BY_CODE[code];
  }

  /** A PDU of this function that holds these bytes. */
  byte[] withBytes(int... bytes) {
    ByteBuffer pdu = ByteBuffer.allocate(1 + bytes.length);
    pdu.put((byte) code);
    for (int octet : bytes) {
      pdu.put((byte) octet);
    }
    return pdu.array();
  }

  /** A PDU of this function that holds these 16-bit words. */
  byte[] withWords(int... words) {
    ByteBuffer pdu = ByteBuffer.allocate(1 + 2 * words.length);
    pdu.put((byte) code);
    for (int word : words) {
      pdu.putShort((short) word);
    }
    return pdu.array();
  }
}
