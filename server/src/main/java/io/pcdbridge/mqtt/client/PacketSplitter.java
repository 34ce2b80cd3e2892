package io.pcdbridge.mqtt.client;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.net.ProtocolException;
import java.util.List;

/**
 * Hands whole packets to Netty's decoder, and spares it what it would never recover from: a huge
 * message, which may be retained and so come with every connection, and an old broker's answer to
 * MQTT 5.
 */
final class PacketSplitter extends ByteToMessageDecoder {
  static final int LARGEST = 1 << 20;

  private static final int CONNACK = 0x20;
  private static final int PUBACK = 0x40;
  private static final int TLS_ALERT = 0x15;
  private static final int MOST_LENGTH_BYTES = 4;

  private final boolean mqtt5;
  private boolean first = true;
  private int toSkip;

  /** Goes down the pipeline in place of a packet that is too large. */
  record Skipped(int bytes) {}

  /** A PUBACK without properties. There is one for each message, so it skips Netty's decoder. */
  record Acknowledged(int id, int code) {}

  PacketSplitter(boolean mqtt5) {
    this.mqtt5 = mqtt5;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out)
      throws ProtocolException {
    if (toSkip > 0) {
      int now = Math.min(toSkip, in.readableBytes());
      in.skipBytes(now);
      toSkip -= now;
      return;
    }
    int start = in.readerIndex();
    int type = in.getUnsignedByte(start);
    if (first && type != CONNACK) {
      throw notMqtt(
          in,
          type == TLS_ALERT
              ? "this port wants TLS; write ssl:// in `broker`"
              : "what answers at this port is no MQTT broker");
    }
    int length = 0;
    for (int i = 0; i < MOST_LENGTH_BYTES; i++) {
      if (in.readableBytes() < i + 2) {
        return;
      }
      int digit = in.getUnsignedByte(start + 1 + i);
      length |= (digit & 0x7F) << (7 * i);
      if (digit < 0x80) {
        take(in, i + 2 + length, out);
        return;
      }
    }
    throw notMqtt(in, "the broker has sent a packet with an impossible length");
  }

  private void take(ByteBuf in, int size, List<Object> out) {
    if (size > LARGEST) {
      in.skipBytes(1);
      toSkip = size - 1;
      out.add(new Skipped(size));
    } else if (in.readableBytes() >= size) {
      if (first && mqtt5 && size == 4) {
        // The CONNACK of MQTT 3.1.1 lacks the length of the properties.
        in.skipBytes(2);
        out.add(Unpooled.wrappedBuffer(new byte[] {CONNACK, 3, in.readByte(), in.readByte(), 0}));
      } else if (isPlainAcknowledgement(in, size)) {
        int id = in.skipBytes(2).readUnsignedShort();
        out.add(new Acknowledged(id, size == 4 ? 0 : in.readUnsignedByte()));
      } else {
        out.add(in.readRetainedSlice(size));
      }
      first = false;
    }
  }

  private boolean isPlainAcknowledgement(ByteBuf in, int size) {
    int start = in.readerIndex();
    return (size == 4 || (size == 5 && mqtt5))
        && in.getByte(start) == PUBACK
        && in.getByte(start + 1) == size - 2;
  }

  private static ProtocolException notMqtt(ByteBuf in, String cause) {
    in.skipBytes(in.readableBytes());
    return new ProtocolException(cause);
  }
}
