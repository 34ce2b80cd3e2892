package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One request and its response: read on the I/O thread, answered on a worker, and sent back. */
final class HttpExchange {
  private static final Logger LOG = LoggerFactory.getLogger(HttpExchange.class);
  private static final int LONGEST_BODY = 256 * 1024;
  private static final int CHUNK = 16 * 1024;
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

  private final Context loop = Vertx.currentContext();
  private final HttpServerRequest request;
  private final HttpServerResponse response;
  private final WebConnection connection;
  private final Buffer body = Buffer.buffer();
  private boolean refused;

  HttpExchange(HttpServerRequest request) {
    this.request = request;
    response = request.response();
    connection = WebConnection.of(request.connection());
  }

  /** Answers what is not HTTP, or is past a limit of the decoder. */
  void refuseMalformed() {
    Throwable cause = request.decoderResult().cause();
    if (cause instanceof TooLongHttpLineException) {
      refuse(414, "The address is too long.");
    } else if (cause instanceof TooLongHttpHeaderException) {
      refuse(431, "The headers are too long. Clear the browser's cookies for this host.");
    } else if (request.uri().startsWith(Route.API)) {
      refuse(400, "This is not a valid request. In an address, write % as %25.");
    } else {
      String speaks = connection.peer().tls() ? "HTTPS" : "plain HTTP";
      refuse(400, "This is not a valid request. The port speaks " + speaks + ".");
    }
  }

  /** Reads the body, and has a worker answer. */
  void serve(Map<String, String> inPath, Executor workers, Function<HttpCall, HttpReply> handler) {
    String length = request.getHeader("Content-Length");
    if (length != null && Long.parseLong(length.strip()) > LONGEST_BODY) {
      refuseLongBody();
      return;
    }
    if (request.headers().contains("Expect", "100-continue", true)) {
      response.writeContinue();
    }
    request.exceptionHandler(broken -> connection.cut());
    request.handler(this::received);
    request.endHandler(end -> dispatch(inPath, workers, handler));
  }

  private void received(Buffer part) {
    if (body.length() + part.length() > LONGEST_BODY) {
      refuseLongBody();
    } else {
      body.appendBuffer(part);
    }
  }

  private void dispatch(
      Map<String, String> inPath, Executor workers, Function<HttpCall, HttpReply> handler) {
    if (refused) {
      return;
    }
    var uri = new QueryStringDecoder(request.uri());
    var target =
        new HttpCall.Target(
            isHead() ? "GET" : request.method().name(), uri.path(), inPath, uri.parameters());
    var call =
        new HttpCall(
            target, request.headers()::getAll, body.toString(UTF_8), connection.peer(), null);
    connection.requestEnded(!request.headers().contains("Connection", "close", true));
    connection.workBegan(CompletableFuture.runAsync(() -> answer(call, handler), workers));
  }

  private void answer(HttpCall call, Function<HttpCall, HttpReply> handler) {
    HttpReply reply = replyTo(call, handler);
    HttpReply.Streamed stream = reply.stream();
    if (stream == null || isHead()) {
      loop.runOnContext(now -> send(reply));
      return;
    }
    try {
      loop.runOnContext(now -> setHead(reply).setChunked(true));
      var out = new BufferedOutputStream(new Chunks(), CHUNK);
      stream.writeTo(out);
      out.flush();
      loop.runOnContext(now -> end(Buffer.buffer()));
    } catch (IOException | UncheckedIOException | HttpError e) {
      LOG.debug("a web response was cut off", e);
      connection.cut();
    } catch (RuntimeException | Error e) {
      LOG.error("a web response was cut off by a fault in pcdbridge", e);
      connection.cut();
    }
  }

  private static HttpReply replyTo(HttpCall call, Function<HttpCall, HttpReply> handler) {
    try {
      return handler.apply(call);
    } catch (HttpError e) {
      return HttpReply.error(call.path(), e.status(), e.words());
    } catch (RuntimeException | Error e) {
      LOG.error("a web request failed by a fault in pcdbridge", e);
      return HttpReply.error(call.path(), 500, "Internal error; the server's log has more.");
    }
  }

  private void refuseLongBody() {
    refuse(413, "The body is longer than " + LONGEST_BODY / 1024 + " KiB.");
  }

  private void refuse(int status, String cause) {
    if (!refused) {
      refused = true;
      connection.requestEnded(false);
      send(HttpReply.error(request.uri(), status, cause));
    }
  }

  private void send(HttpReply reply) {
    setHead(reply);
    if (reply.stream() == null) {
      response.putHeader("content-length", String.valueOf(reply.body().length));
    }
    end(Buffer.buffer(reply.body()));
  }

  private HttpServerResponse setHead(HttpReply reply) {
    response.setStatusCode(reply.status());
    response.headers().addAll(ALWAYS).set("Content-Type", reply.type());
    reply.headers().forEach(response::putHeader);
    if (connection.isLastRequest()) {
      response.putHeader("connection", "close");
    }
    return response;
  }

  private void end(Buffer last) {
    if (!response.closed()) {
      connection.startDeadline();
      response.end(last).onComplete(sent -> connection.responseEnded(sent.succeeded()));
    }
  }

  private boolean isHead() {
    return request.method().equals(HttpMethod.HEAD);
  }

  /** Each write waits until the system has taken it, so a slow client costs one chunk of memory. */
  private final class Chunks extends OutputStream {
    @Override
    public void write(int one) throws IOException {
      write(new byte[] {(byte) one}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      for (int done = 0; done < length; done += CHUNK) {
        Buffer chunk =
            Buffer.buffer().appendBytes(bytes, from + done, Math.min(CHUNK, length - done));
        await(() -> response.write(chunk));
      }
    }

    private void await(Supplier<Future<Void>> write) throws IOException {
      var taken = new CompletableFuture<Boolean>();
      loop.runOnContext(now -> write.get().onComplete(sent -> taken.complete(sent.succeeded())));
      try {
        if (!taken.get(connection.patience().toMillis(), TimeUnit.MILLISECONDS)) {
          throw new IOException("the client has left");
        }
      } catch (ExecutionException | TimeoutException e) {
        throw new IOException("the client does not read", e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("the server is stopping", e);
      }
    }
  }
}
