package io.pcdbridge.bench.soak;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes a client go silent: it sends nothing more, and its socket stays open for a while. */
final class SilentClientFilter extends ChannelDuplexHandler {
  private @Nullable ChannelHandlerContext context;
  private boolean tight;

  @Override
  public void handlerAdded(ChannelHandlerContext added) {
    context = added;
  }

  void tighten(int secondsOpen) {
    ChannelHandlerContext socket = requireNonNull(context);
    socket.executor().submit(() -> tight = true).syncUninterruptibly();
    socket.executor().schedule(() -> socket.close(), secondsOpen, TimeUnit.SECONDS);
  }

  @Override
  public void write(ChannelHandlerContext socket, Object bytes, ChannelPromise sent) {
    if (tight) {
      ReferenceCountUtil.release(bytes);
      sent.trySuccess();
    } else {
      socket.write(bytes, sent);
    }
  }

  @Override
  public void close(ChannelHandlerContext socket, ChannelPromise closed) {
    if (tight) {
      closed.trySuccess();
    } else {
      socket.close(closed);
    }
  }
}
