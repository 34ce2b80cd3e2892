package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/** Tells a person who typed http:// why that fails. TLS itself would only close the connection. */
final class PlainOnTlsPort extends ChannelInboundHandlerAdapter {
  private static final String TEXT = "This port speaks HTTPS. Begin the address with https://\n";
  private static final String ANSWER =
      "HTTP/1.1 400 Bad Request\r\nContent-Type: text/plain; charset=utf-8\r\n"
          + "content-length: %d\r\nconnection: close\r\n\r\n%s".formatted(TEXT.length(), TEXT);

  private boolean plain;

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    var bytes = (ByteBuf) message;
    // A method begins with a capital letter, and a handshake with the byte 22.
    if (!plain && bytes.isReadable() && bytes.getByte(bytes.readerIndex()) >= 'A') {
      plain = true;
      context
          .writeAndFlush(Unpooled.copiedBuffer(ANSWER, UTF_8))
          .addListener(ChannelFutureListener.CLOSE);
    }
    if (plain) {
      bytes.release();
    } else {
      context.fireChannelRead(bytes);
      context.pipeline().remove(this);
    }
  }
}
