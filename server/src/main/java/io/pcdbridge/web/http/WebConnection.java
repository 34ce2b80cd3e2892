package io.pcdbridge.web.http;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.ssl.SslHandler;
import io.netty.util.ReferenceCountUtil;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * What Vert.x does not bound on one connection: the time that a whole request or response may take,
 * and the requests that wait behind another. Confined to the I/O thread, but for {@link #cut}.
 */
final class WebConnection extends ChannelInboundHandlerAdapter {
  private final ChannelHandlerContext vertx;
  private final Duration patience;
  private final ConnectionLimits limits;
  private final HttpCall.Peer peer;
  private Future<?> deadline = CompletableFuture.allOf();
  private CompletableFuture<?> work = CompletableFuture.allOf();

  /** From the end of a request to the end of its response. */
  private boolean busy;

  private boolean lastRequest;

  private WebConnection(ChannelHandlerContext vertx, Duration patience, ConnectionLimits limits) {
    this.vertx = vertx;
    this.patience = patience;
    this.limits = limits;
    peer =
        new HttpCall.Peer(
            ((InetSocketAddress) vertx.channel().remoteAddress()).getAddress(),
            vertx.pipeline().get(SslHandler.class) != null,
            new CountDownLatch(1));
  }

  static void attach(HttpConnection to, Duration patience, ConnectionLimits limits) {
    ChannelHandlerContext vertx = ((ConnectionBase) to).channelHandlerContext();
    var connection = new WebConnection(vertx, patience, limits);
    vertx.pipeline().addBefore(vertx.name(), null, connection);
    connection.startDeadline();
  }

  static WebConnection of(HttpConnection attached) {
    return requireNonNull(
        ((ConnectionBase) attached).channel().pipeline().get(WebConnection.class));
  }

  HttpCall.Peer peer() {
    return peer;
  }

  Duration patience() {
    return patience;
  }

  boolean isLastRequest() {
    return lastRequest;
  }

  /** A request has arrived, or has been given up. */
  void requestEnded(boolean keepAlive) {
    busy = true;
    lastRequest |= !keepAlive;
    deadline.cancel(false);
  }

  void workBegan(CompletableFuture<?> begun) {
    work = begun;
  }

  void startDeadline() {
    deadline.cancel(false);
    deadline = vertx.executor().schedule(this::cut, patience.toMillis(), TimeUnit.MILLISECONDS);
  }

  void responseEnded(boolean whole) {
    if (whole && !lastRequest) {
      busy = false;
      startDeadline();
    } else {
      cut();
    }
  }

  /** Unlike the close of Vert.x, this does not wait for a client that has stopped reading. */
  void cut() {
    vertx.close();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (busy && (lastRequest || message instanceof HttpRequest)) {
      // A pipelining client asks again for what a closed connection left unanswered.
      lastRequest = true;
      ReferenceCountUtil.release(message);
    } else {
      context.fireChannelRead(message);
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (event instanceof ChannelInputShutdownEvent) {
      peer.left().countDown();
      lastRequest = true;
      if (!busy) {
        cut();
      }
    }
    context.fireUserEventTriggered(event);
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel(false);
    peer.left().countDown();
    limits.hold(peer.address());
    work.whenComplete((result, failure) -> limits.release(peer.address()));
    context.fireChannelInactive();
  }
}
