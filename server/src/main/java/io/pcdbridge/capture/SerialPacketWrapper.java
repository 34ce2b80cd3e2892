package io.pcdbridge.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.scan.Trace;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Wireshark's "exported PDU": a frame after tags that name its dissector, direction and meaning.
 */
record SerialPacketWrapper(Optional<String> dissector) implements PacketWrapper {
  private static final int UPPER_PDU = 252;
  private static final int END = 0;
  private static final int DISSECTOR = 12;
  private static final int DIRECTION = 35;

  /** Wireshark 4.0 has no tag for its Info column. */
  private static final int PROTOCOL_COLUMN = 33;

  @Override
  public int linkType() {
    return UPPER_PDU;
  }

  @Override
  public byte[] wrap(Trace frame) {
    var packet = new ByteArrayOutputStream();
    tag(packet, DISSECTOR, dissector.orElse("data").getBytes(UTF_8));
    tag(packet, DIRECTION, new byte[] {0, 0, 0, (byte) (frame.sent() ? 0 : 1)});
    tag(packet, PROTOCOL_COLUMN, frame.meaning().getBytes(UTF_8));
    tag(packet, END, new byte[0]);
    packet.writeBytes(frame.bytes());
    return packet.toByteArray();
  }

  private static void tag(ByteArrayOutputStream packet, int tag, byte[] value) {
    int padded = (value.length + 3) & ~3;
    packet.writeBytes(
        ByteBuffer.allocate(4 + padded)
            .putShort((short) tag)
            .putShort((short) padded)
            .put(value)
            .array());
  }
}
