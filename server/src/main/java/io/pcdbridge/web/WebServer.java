package io.pcdbridge.web;

import static java.util.Objects.requireNonNull;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.plant.AdvertisedHost;
import io.pcdbridge.plant.BindFaults;
import io.pcdbridge.plant.WebSettings;
import io.pcdbridge.plant.WebSettings.Anonymous;
import io.pcdbridge.web.http.HttpListener;
import io.pcdbridge.web.http.Request;
import io.pcdbridge.web.http.Response;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The web side of a running server, and its routes. */
public final class WebServer implements AutoCloseable {
  /** What {@code /healthz} says. */
  public static final String HEALTHY = "ok";

  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private record Route(String method, Function<Request, Response> answer) {}

  private final Map<String, Route> routes = new HashMap<>();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("web-clock", true));
  private final Gate gate;
  private final HttpListener listener;
  private final String url;

  private WebServer(WebSettings settings, Sources sources) throws IOException {
    var address = new InetSocketAddress(settings.bind(), settings.port());
    gate =
        new Gate(
            settings, !address.isUnresolved() && address.getAddress().isLoopbackAddress(), sources);
    var metrics = new Metrics(sources);
    get("/healthz", request -> Response.text(200, HEALTHY));
    get("/metrics", request -> metrics.scrape());
    var api = new Api(sources);
    get("/api/status", request -> api.status());
    get("/api/history", request -> api.history());
    get("/api/tags", api::tags);
    get("/api/telegrams", api::telegrams);
    routes.put("/api/values", new Route("POST", api::values));
    get("/", request -> PageFiles.read("index.html"));
    PageFiles.NAMES.forEach(name -> get("/" + name, request -> PageFiles.read(name)));
    listener = new HttpListener(address, PATIENCE, this::answer);
    clock.scheduleWithFixedDelay(
        Unfailing.task("the status page's clock", api::eachSecond), 1, 1, TimeUnit.SECONDS);
    url = "http://" + AdvertisedHost.local(settings.bind()).inUrl() + ":" + listener.port() + "/";
  }

  /**
   * Returns once it serves.
   *
   * @throws UncheckedIOException with a message for the user, if the port cannot be had
   */
  public static WebServer start(WebSettings settings, Sources sources) {
    try {
      var server = new WebServer(settings, sources);
      LOG.info("the status page is at {}", server.url);
      if (server.gate.shutsOutEverybody()) {
        LOG.warn(Gate.NO_USER);
      }
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(
          "cannot serve the status page on %s port %d: %s (with `demo` and `simulate`, use --web-port). `web.enabled = false` does without the page"
              .formatted(
                  settings.bind(),
                  settings.port(),
                  BindFaults.explain(requireNonNull(e.getCause()), "web", "another web server")),
          e);
    }
  }

  /** Where a browser on this machine finds the page. */
  public String url() {
    return url;
  }

  @Override
  public void close() {
    listener.close();
    clock.shutdownNow();
  }

  private void get(String path, Function<Request, Response> answer) {
    routes.put(path, new Route("GET", answer));
  }

  private Response answer(Request request) {
    Optional<Response> refusal =
        switch (request.path()) {
          case "/healthz" -> Optional.empty();
          case "/metrics" -> gate.refusal(request, Anonymous.METRICS);
          default -> gate.refusal(request, Anonymous.VIEWER);
        };
    return refusal.orElseGet(() -> route(request));
  }

  private Response route(Request request) {
    Route route = routes.get(request.path());
    if (route == null) {
      return Response.text(404, "There is no such page. Try /, /metrics, /healthz or /api/status.");
    }
    return route.method.equals(request.method())
        ? route.answer.apply(request)
        : Response.text(405, "This address takes " + route.method + " only.")
            .with("Allow", route.method);
  }
}
