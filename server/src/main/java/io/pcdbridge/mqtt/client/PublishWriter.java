package io.pcdbridge.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.pcdbridge.mqtt.OutgoingMessage;
import org.jspecify.annotations.Nullable;

/** Writes many PUBLISH packets into one buffer, where Netty's encoder would take one for each. */
final class PublishWriter {
  private static final int PUBLISH = 0x30;
  private static final int BUFFER_BYTES = 16 << 10;
  private static final int MOST_HEADER_BYTES = 5;

  private final Channel channel;
  private final boolean mqtt5;
  private @Nullable ByteBuf buffer;

  PublishWriter(Channel channel, boolean mqtt5) {
    this.channel = channel;
    this.mqtt5 = mqtt5;
  }

  /** The identifier counts only above QoS 0. */
  void add(OutgoingMessage message, int id) {
    byte[] topic = message.topic().getBytes(UTF_8);
    boolean numbered = message.qos() > 0;
    int length = 2 + topic.length + (numbered ? 2 : 0) + (mqtt5 ? 1 : 0) + message.payload().length;
    ByteBuf out = withRoomFor(MOST_HEADER_BYTES + length);
    out.writeByte(PUBLISH | (message.qos() << 1) | (message.retain() ? 1 : 0));
    for (; length >= 0x80; length >>= 7) {
      out.writeByte(length | 0x80);
    }
    out.writeByte(length).writeShort(topic.length).writeBytes(topic);
    if (numbered) {
      out.writeShort(id);
    }
    if (mqtt5) {
      // The length of the properties.
      out.writeByte(0);
    }
    out.writeBytes(message.payload());
  }

  /** Hands what was added to the channel. Call it before any other packet is written. */
  void finish() {
    ByteBuf full = buffer;
    buffer = null;
    if (full != null) {
      channel.write(full, channel.voidPromise());
    }
  }

  private ByteBuf withRoomFor(int bytes) {
    if (buffer == null || buffer.writableBytes() < bytes) {
      finish();
      buffer = channel.alloc().ioBuffer(Math.max(BUFFER_BYTES, bytes));
    }
    return buffer;
  }
}
