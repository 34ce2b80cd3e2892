package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's connection, which carries one request at a time. Confined to the I/O thread. */
final class HttpConnection extends SimpleChannelInboundHandler<FullHttpRequest> {
  private static final Logger LOG = LoggerFactory.getLogger(HttpConnection.class);
  private static final Map<String, String> ALWAYS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
              + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store");

  private final SocketChannel channel;
  private final Duration patience;
  private final Executor workers;
  private final Function<HttpCall, HttpReply> handler;
  private Future<?> deadline;
  private CompletableFuture<?> work = CompletableFuture.allOf();
  private boolean busy;
  private boolean keepAlive;

  HttpConnection(
      SocketChannel channel,
      Duration patience,
      Executor workers,
      Function<HttpCall, HttpReply> handler) {
    this.channel = channel;
    this.patience = patience;
    this.workers = workers;
    this.handler = handler;
    deadline = closeLater();
  }

  /** Runs the task once no worker is at work for this connection. */
  void whenIdle(Runnable task) {
    work.whenCompleteAsync((response, failure) -> task.run(), channel.eventLoop());
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, FullHttpRequest message) {
    if (busy) {
      // A pipelining client asks again for what a closed connection left unanswered.
      keepAlive = false;
      return;
    }
    busy = true;
    channel.config().setAutoRead(false);
    deadline.cancel(false);
    keepAlive = false;
    if (message.decoderResult().isFailure()) {
      send(malformed(message.decoderResult().cause()));
      return;
    }
    try {
      HttpCall request = request(message);
      keepAlive = message.protocolVersion().isKeepAliveDefault() && HttpUtil.isKeepAlive(message);
      CompletableFuture<HttpReply> answer =
          CompletableFuture.supplyAsync(() -> handler.apply(request), workers);
      work =
          answer.whenCompleteAsync(
              (response, failure) -> send(failure == null ? response : failed(failure)),
              channel.eventLoop());
    } catch (IllegalArgumentException e) {
      send(malformed(e));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    deadline.cancel(false);
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    LOG.debug("a web connection broke", cause);
    context.close();
  }

  private HttpCall request(FullHttpRequest message) {
    var target = new QueryStringDecoder(message.uri());
    String method = message.method().name();
    return new HttpCall(
        method.equals("HEAD") ? "GET" : method,
        target.path(),
        target.parameters(),
        message.headers(),
        message.content().toString(UTF_8),
        channel.remoteAddress().getAddress());
  }

  private static HttpReply malformed(Throwable cause) {
    if (cause instanceof TooLongHttpLineException) {
      return HttpReply.text(414, "The address is too long.");
    }
    return cause instanceof TooLongHttpHeaderException
        ? HttpReply.text(
            431, "The headers are too long. Clear the browser's cookies for this host.")
        : HttpReply.text(400, "This is not a valid request. The port speaks plain HTTP.");
  }

  private static HttpReply failed(Throwable failure) {
    LOG.error("a web request failed by a fault in pcdbridge", failure);
    return HttpReply.text(500, "Internal error; the server's log has more.");
  }

  private void send(HttpReply response) {
    var message =
        new DefaultFullHttpResponse(
            HttpVersion.HTTP_1_1,
            HttpResponseStatus.valueOf(response.status()),
            Unpooled.wrappedBuffer(response.body()));
    ALWAYS.forEach(message.headers()::set);
    response.headers().forEach(message.headers()::set);
    message.headers().set("Content-Type", response.type());
    HttpUtil.setContentLength(message, response.body().length);
    HttpUtil.setKeepAlive(message, keepAlive);
    deadline = closeLater();
    channel.writeAndFlush(message).addListener(written -> sent(written.isSuccess()));
  }

  private void sent(boolean whole) {
    deadline.cancel(false);
    if (whole && keepAlive) {
      busy = false;
      deadline = closeLater();
      channel.config().setAutoRead(true);
    } else {
      channel.close();
    }
  }

  private Future<?> closeLater() {
    return channel
        .eventLoop()
        .schedule(() -> channel.close(), patience.toMillis(), TimeUnit.MILLISECONDS);
  }
}
