package io.pcdbridge.web.http;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.impl.VertxBuilder;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.SocketAddress;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.KeyManagerFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listening socket. One thread of its own does all the I/O, so a slow client holds no thread. A
 * handler may block: it runs on a worker, of which a connection has at most one.
 */
public final class HttpListener implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpListener.class);
  private static final int LONGEST_LINE = 8 * 1024;
  private static final int LONGEST_HEADERS = 16 * 1024;

  /** Decides on each request, and calls its route. */
  public interface Dispatcher {
    /** Gets the routes of the request's path, whatever their methods; none if it is unknown. */
    HttpReply answer(HttpCall call, List<Route> atPath);
  }

  private final ConnectionLimits limits = new ConnectionLimits();
  private final Vertx vertx = newVertx(limits);
  private final ExecutorService workers =
      Executors.newCachedThreadPool(new DefaultThreadFactory("web", true));

  /** The requests at work that are no GET, and the listener itself until it closes. */
  private final Phaser unfinished = new Phaser(1);

  private final Map<String, List<Route>> byPath;
  private final Dispatcher dispatcher;
  private final int port;

  /**
   * Listens from now on.
   *
   * @param tls empty for plain HTTP
   * @param patience for a whole request to arrive, and for a whole response to be taken
   * @param routes of two paths that match, the earlier one counts
   * @throws IOException whose cause is the system's reason for not binding
   */
  public HttpListener(
      InetSocketAddress at,
      Optional<KeyManagerFactory> tls,
      Duration patience,
      List<Route> routes,
      Dispatcher dispatcher)
      throws IOException {
    this.dispatcher = dispatcher;
    byPath = routes.stream().collect(groupingBy(Route::path, LinkedHashMap::new, toList()));
    if (at.isUnresolved()) {
      close();
      throw new IOException(new UnresolvedAddressException());
    }
    Router router = router();
    HttpServer server =
        vertx
            .createHttpServer(options(tls))
            .connectionHandler(connection -> WebConnection.attach(connection, patience, limits))
            .exceptionHandler(cause -> LOG.debug("a web connection broke", cause))
            .invalidRequestHandler(request -> new HttpExchange(request).refuseMalformed())
            .requestHandler(request -> accept(request, router));
    try {
      SocketAddress address = SocketAddress.inetSocketAddress(at);
      port = server.listen(address).toCompletionStage().toCompletableFuture().join().actualPort();
    } catch (CompletionException e) {
      close();
      throw new IOException(e.getCause());
    }
  }

  public int port() {
    return port;
  }

  /** Gives a write that is just ending a moment to reach the audit log and its client. */
  @Override
  public void close() {
    try {
      unfinished.awaitAdvanceInterruptibly(unfinished.arriveAndDeregister(), 2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (TimeoutException e) {
      LOG.debug("a web request is left unanswered", e);
    }
    vertx
        .close()
        .toCompletionStage()
        .toCompletableFuture()
        .orTimeout(2, TimeUnit.SECONDS)
        .handle((closed, failure) -> true)
        .join();
    // Not interrupted, since that would close the audit log under a worker.
    workers.shutdown();
  }

  private static Vertx newVertx(ConnectionLimits transport) {
    // Names are for the system to resolve. There is no option for this, only the property.
    System.setProperty("vertx.disableDnsResolver", "true");
    var options =
        new VertxOptions()
            .setEventLoopPoolSize(1)
            .setUseDaemonThread(true)
            // A suspended machine is no blocked thread, and needs no stack trace in the log.
            .setMaxEventLoopExecuteTime(Long.MAX_VALUE)
            .setMaxWorkerExecuteTime(Long.MAX_VALUE)
            .setBlockedThreadCheckInterval(TimeUnit.DAYS.toMillis(1))
            .setInternalBlockingPoolSize(1)
            .setFileSystemOptions(
                new FileSystemOptions()
                    .setClassPathResolvingEnabled(false)
                    .setFileCachingEnabled(false));
    return new VertxBuilder(options).findTransport(transport).init().vertx();
  }

  private static HttpServerOptions options(Optional<KeyManagerFactory> tls) {
    var options =
        new HttpServerOptions()
            .setHttp2ClearTextEnabled(false)
            .setPerFrameWebSocketCompressionSupported(false)
            .setPerMessageWebSocketCompressionSupported(false)
            .setMaxInitialLineLength(LONGEST_LINE)
            .setMaxHeaderSize(LONGEST_HEADERS);
    tls.ifPresent(
        keys ->
            options
                .setSsl(true)
                .setKeyCertOptions(KeyCertOptions.wrap(keys))
                .removeEnabledSecureTransportProtocol("TLSv1")
                .removeEnabledSecureTransportProtocol("TLSv1.1"));
    return options;
  }

  /** The router would answer a wrong escape itself, without our headers and without the cause. */
  private static void accept(HttpServerRequest request, Router router) {
    try {
      QueryStringDecoder.decodeComponent(request.uri());
    } catch (IllegalArgumentException wrongEscape) {
      new HttpExchange(request).refuseMalformed();
      return;
    }
    router.handle(request);
  }

  private Router router() {
    Router router = Router.router(vertx);
    byPath.forEach(
        (path, routes) ->
            router
                .routeWithRegex(pattern(path))
                // A tag's name may hold "//" or "/../".
                .useNormalizedPath(false)
                .handler(found -> serve(found.request(), Map.copyOf(found.pathParams()), routes)));
    // What the router turns down is judged like all else, so /healthz takes any Host header.
    router
        .route()
        .handler(other -> serveUnmatched(other.request()))
        .failureHandler(other -> serveUnmatched(other.request()));
    return router;
  }

  private static String pattern(String path) {
    return path.replace(".", "\\.")
        .replaceAll("\\{(\\w+)}$", "(?<$1>.+)")
        .replaceAll("\\{(\\w+)}", "(?<$1>[^/]+)");
  }

  private void serve(HttpServerRequest request, Map<String, String> inPath, List<Route> routes) {
    new HttpExchange(request)
        .serve(
            inPath,
            request.method().equals(HttpMethod.GET) ? workers : this::runAwaited,
            call -> dispatcher.answer(call, routes));
  }

  private void runAwaited(Runnable work) {
    unfinished.register();
    workers.execute(
        () -> {
          try {
            work.run();
          } finally {
            unfinished.arriveAndDeregister();
          }
        });
  }

  private void serveUnmatched(HttpServerRequest request) {
    new HttpExchange(request)
        .serve(
            Map.of(),
            workers,
            call ->
                dispatcher.answer(
                    call,
                    call.path().contains("{")
                        ? List.of()
                        : byPath.getOrDefault(call.path(), List.of())));
  }
}
