package io.pcdbridge.capture;

import io.pcdbridge.scan.Trace;
import java.nio.ByteBuffer;

/** Made-up IPv4 packets between a master at 192.0.2.1 and a device at 192.0.2.2. */
final class IpPacketWrapper implements PacketWrapper {
  private static final int RAW_IP = 101;
  private static final int MASTER = 0xC0000201;
  private static final int DEVICE = 0xC0000202;
  private static final int MASTER_PORT = 49152;
  private static final int IP_HEADER = 20;
  private static final int TCP_HEADER = 20;
  private static final int UDP_HEADER = 8;
  private static final int IP_CHECKSUM_AT = 10;

  private final boolean tcp;
  private final int port;
  private int bytesSent;
  private int bytesReceived;

  IpPacketWrapper(boolean tcp, int port) {
    this.tcp = tcp;
    this.port = port;
  }

  @Override
  public int linkType() {
    return RAW_IP;
  }

  @Override
  public byte[] wrap(Trace frame) {
    boolean sent = frame.sent();
    int length = frame.bytes().length;
    ByteBuffer packet = ByteBuffer.allocate(IP_HEADER + (tcp ? TCP_HEADER : UDP_HEADER) + length);
    packet.putShort((short) 0x4500).putShort((short) packet.capacity()); // version, lengths
    packet.putInt(0x4000); // no identification, not fragmented
    packet.put((byte) 64).put((byte) (tcp ? 6 : 17)).putShort((short) 0); // hops, protocol
    packet.putInt(sent ? MASTER : DEVICE).putInt(sent ? DEVICE : MASTER);
    packet.putShort(IP_CHECKSUM_AT, checksum(packet));
    packet
        .putShort((short) (sent ? MASTER_PORT : port))
        .putShort((short) (sent ? port : MASTER_PORT));
    if (tcp) {
      packet.putInt(sent ? bytesSent : bytesReceived).putInt(sent ? bytesReceived : bytesSent);
      packet.putShort((short) 0x5018).putShort((short) 0xFFFF); // length, PSH and ACK, window
      packet.putInt(0); // no checksum, nothing urgent
      bytesSent += sent ? length : 0;
      bytesReceived += sent ? 0 : length;
    } else {
      packet.putShort((short) (UDP_HEADER + length)).putShort((short) 0); // no checksum
    }
    return packet.put(frame.bytes()).array();
  }

  private static short checksum(ByteBuffer header) {
    int sum = 0;
    for (int at = 0; at < IP_HEADER; at += Short.BYTES) {
      sum += header.getChar(at);
      sum = (sum & 0xFFFF) + (sum >>> Short.SIZE);
    }
    return (short) ~sum;
  }
}
