package io.pcdbridge.web.http;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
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
import java.util.regex.Pattern;

/**
 * What Vert.x does not bound on one connection: the time that a whole request or response may take,
 * and the requests that wait behind another. Confined to the I/O thread, but for {@link #cut}.
 */
final class WebConnection extends ChannelDuplexHandler {
  private static final Pattern BEYOND_ASCII = Pattern.compile("[\\x80-\\xff]");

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
      return;
    }
    if (message instanceof HttpRequest request) {
      prepare(request);
    }
    context.fireChannelRead(message);
  }

  /** Vert.x would name the version of the request, where release 1 always said 1.1. */
  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
    if (message instanceof HttpResponse response) {
      response.setProtocolVersion(HttpVersion.HTTP_1_1);
    }
    context.write(message, promise);
  }

  private static void prepare(HttpRequest request) {
    // Vert.x does not find "close" in a list, and would keep HTTP/1.0 alive.
    if (!request.protocolVersion().isKeepAliveDefault() || !HttpUtil.isKeepAlive(request)) {
      request.headers().set("Connection", "close");
    }
    // Tools such as curl send a name with accents as it is typed.
    request.setUri(
        BEYOND_ASCII
            .matcher(request.uri())
            .replaceAll(one -> "%%%02X".formatted((int) one.group().charAt(0))));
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
