package io.pcdbridge.modbus;

import java.nio.ByteBuffer;

/** Transaction, protocol 0, the length of the rest, unit, PDU. */
final class TcpFrames {
  static final int HEADER = 7;

  private TcpFrames() {}

  static byte[] wrap(Adu adu) {
    return ByteBuffer.allocate(HEADER + adu.pdu().length)
        .putShort((short) adu.transaction())
        .putShort((short) 0)
        .putShort((short) (1 + adu.pdu().length))
        .put((byte) adu.station())
        .put(adu.pdu())
        .array();
  }

  static FrameMatch cut(ByteBuffer bytes, int at) {
    int available = bytes.limit() - at;
    if (available < HEADER) {
      return FrameMatch.PARTIAL;
    }
    int pduLength = Bytes.u16(bytes, at + 4) - 1;
    if (Bytes.u16(bytes, at + 2) != 0 || pduLength < 1 || pduLength > PduLength.LONGEST_PDU) {
      return FrameMatch.NOISE;
    }
    if (available < HEADER + pduLength) {
      return FrameMatch.PARTIAL;
    }
    byte[] pdu = new byte[pduLength];
    bytes.get(at + HEADER, pdu);
    return new FrameMatch.Whole(
        HEADER + pduLength, new Adu(Bytes.u16(bytes, at), Bytes.u8(bytes, at + 6), pdu));
  }
}
