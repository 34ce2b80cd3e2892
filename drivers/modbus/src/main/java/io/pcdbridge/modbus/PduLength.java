package io.pcdbridge.modbus;

import java.nio.ByteBuffer;

/**
 * How a PDU tells its own length.
 *
 * @param head the bytes that are always there, the last of which counts the tail
 */
record PduLength(int head, Tail tail) {
  static final int LONGEST_PDU = 253;
  static final PduLength EXCEPTION = fixed(2);

  /** What follows the head. */
  enum Tail {
    NONE,
    BYTES,
    /** Each has a number, a length, and so many bytes. */
    OBJECTS
  }

  static PduLength fixed(int length) {
    return new PduLength(length, Tail.NONE);
  }

  static PduLength counted(int head) {
    return new PduLength(head, Tail.BYTES);
  }

  /**
   * The length of the PDU that starts at an index; while bytes are missing, the least it can be.
   */
  int length(ByteBuffer bytes, int at) {
    if (tail == Tail.NONE || at + head > bytes.limit()) {
      return head;
    }
    int count = Bytes.u8(bytes, at + head - 1);
    if (tail == Tail.BYTES) {
      return head + count;
    }
    int length = head;
    for (int object = 0; object < count; object++) {
      length += 2;
      if (at + length <= bytes.limit()) {
        length += Bytes.u8(bytes, at + length - 1);
      }
    }
    return length;
  }

  boolean fits(byte[] pdu) {
    return length(ByteBuffer.wrap(pdu), 0) == pdu.length;
  }
}
