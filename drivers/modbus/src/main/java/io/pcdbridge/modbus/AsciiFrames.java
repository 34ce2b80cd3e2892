package io.pcdbridge.modbus;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** A colon; station, PDU and LRC in hexadecimal digits; CR LF. */
final class AsciiFrames {
  private static final HexFormat DIGITS = HexFormat.of().withUpperCase();

  private AsciiFrames() {}

  static int length(int pduLength) {
    return 1 + 2 * (pduLength + 2) + 2;
  }

  static byte[] wrap(Adu adu) {
    byte[] content =
        ByteBuffer.allocate(adu.pdu().length + 2).put((byte) adu.station()).put(adu.pdu()).array();
    content[content.length - 1] = (byte) -sum(content);
    return (":" + DIGITS.formatHex(content) + "\r\n").getBytes(StandardCharsets.US_ASCII);
  }

  static FrameMatch cut(ByteBuffer bytes, int at) {
    if (bytes.get(at) != ':') {
      return FrameMatch.NOISE;
    }
    int end = at + 1;
    while (end < bytes.limit() && HexFormat.isHexDigit(bytes.get(end))) {
      end++;
    }
    int length = end + 2 - at;
    if (length > length(PduLength.LONGEST_PDU)) {
      return FrameMatch.NOISE;
    }
    if (end == bytes.limit() || (bytes.get(end) == '\r' && end + 1 == bytes.limit())) {
      return FrameMatch.PARTIAL;
    }
    if (length < length(1)) {
      return FrameMatch.NOISE;
    }
    byte[] content = new byte[(end - at - 1) / 2];
    for (int i = 0; i < content.length; i++) {
      int high = HexFormat.fromHexDigit(bytes.get(at + 1 + 2 * i));
      content[i] = (byte) (high << 4 | HexFormat.fromHexDigit(bytes.get(at + 2 + 2 * i)));
    }
    var adu = new Adu(0, content[0] & 0xFF, Arrays.copyOfRange(content, 1, content.length - 1));
    boolean ended = bytes.get(end) == '\r' && bytes.get(end + 1) == '\n';
    return ended && length == length(adu.pdu().length) && sum(content) == 0
        ? new FrameMatch.Whole(length, adu)
        : new FrameMatch.Corrupt(adu.station(), adu.function());
  }

  private static int sum(byte[] content) {
    int sum = 0;
    for (byte octet : content) {
      sum += octet;
    }
    return sum & 0xFF;
  }
}
