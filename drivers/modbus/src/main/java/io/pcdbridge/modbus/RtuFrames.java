package io.pcdbridge.modbus;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/**
 * Station, PDU, CRC. A frame is cut where its PDU says it ends, not at a pause, since adapters and
 * device servers deliver in bursts.
 */
final class RtuFrames {
  static final int OVERHEAD = 3;
  private static final int[] CRC_TABLE = IntStream.range(0, 256).map(RtuFrames::crcStep).toArray();

  private RtuFrames() {}

  static byte[] wrap(Adu adu) {
    ByteBuffer frame = ByteBuffer.allocate(OVERHEAD + adu.pdu().length);
    frame.put((byte) adu.station()).put(adu.pdu());
    int crc = crc(frame, 0, frame.position());
    return frame.put((byte) crc).put((byte) (crc >> 8)).array();
  }

  static FrameMatch cut(ByteBuffer bytes, int at, ModbusFraming.Direction direction) {
    boolean reply = direction == ModbusFraming.Direction.REPLY;
    if (reply && bytes.get(at) == Adu.BROADCAST) {
      return FrameMatch.NOISE;
    }
    if (bytes.limit() - at < 2) {
      return FrameMatch.PARTIAL;
    }
    int code = Bytes.u8(bytes, at + 1);
    FunctionCode function = FunctionCode.of(reply ? code & ~FunctionCode.EXCEPTION : code);
    if (function == null) {
      return reply ? FrameMatch.NOISE : unknownRequest(bytes, at);
    }
    PduLength replyShape = code == function.code ? function.reply : PduLength.EXCEPTION;
    return cut(bytes, at, (reply ? replyShape : function.request).length(bytes, at + 1));
  }

  private static FrameMatch cut(ByteBuffer bytes, int at, int pduLength) {
    int length = OVERHEAD + pduLength;
    if (pduLength > PduLength.LONGEST_PDU) {
      return FrameMatch.NOISE;
    }
    if (at + length > bytes.limit()) {
      return FrameMatch.PARTIAL;
    }
    if (crc(bytes, at, at + length) != 0) {
      return new FrameMatch.Corrupt(Bytes.u8(bytes, at), Bytes.u8(bytes, at + 1));
    }
    byte[] pdu = new byte[pduLength];
    bytes.get(at + 1, pdu);
    return new FrameMatch.Whole(length, new Adu(0, Bytes.u8(bytes, at), pdu));
  }

  /** A slave must refuse a function whose length it cannot know, so only the CRC can end it. */
  private static FrameMatch unknownRequest(ByteBuffer bytes, int at) {
    FrameMatch all = cut(bytes, at, Math.max(1, bytes.limit() - at - OVERHEAD));
    return all instanceof FrameMatch.Corrupt ? FrameMatch.PARTIAL : all;
  }

  /** Zero over a frame that ends with its own CRC. */
  static int crc(ByteBuffer bytes, int from, int to) {
    int crc = 0xFFFF;
    for (int i = from; i < to; i++) {
      crc = (crc >> 8) ^ CRC_TABLE[(crc ^ bytes.get(i)) & 0xFF];
    }
    return crc;
  }

  private static int crcStep(int octet) {
    int crc = octet;
    for (int bit = 0; bit < 8; bit++) {
      crc = (crc >> 1) ^ ((crc & 1) == 0 ? 0 : 0xA001);
    }
    return crc;
  }
}
