package io.pcdbridge.web;

import static java.util.Objects.requireNonNull;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.access.Role;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.host.BindFaults;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.ServiceLevel;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.web.api.BadTagList;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpListener;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.login.RequestGuard;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.KeyManagerFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The web side of a running server, and its routes. */
public final class WebServer implements AutoCloseable {
  /** What {@code /healthz} says. */
  public static final String HEALTHY = "ok";

  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("web-clock", true));
  private final RequestGuard guard;
  private final List<Route> routes = new ArrayList<>();
  private final BadTagList badTags;
  private final HttpListener listener;
  private final String url;
  private volatile boolean stopping;

  private WebServer(WebSettings settings, WebSources sources, Optional<KeyManagerFactory> tls)
      throws IOException {
    var address = new InetSocketAddress(settings.bind(), settings.port());
    boolean onLoopback = !address.isUnresolved() && address.getAddress().isLoopbackAddress();
    guard =
        new RequestGuard(
            settings, onLoopback, sources.ownNames(), sources.access(), sources.clock());
    badTags = new BadTagList(sources.plant(), sources.clock());
    var metrics = new Metrics(sources, badTags);
    var page = new PageRoutes(sources, settings.simulated(), badTags);
    routes.add(Route.get("/healthz", Role.NONE, any -> health()).with(Route.Trait.ANY_HOST));
    routes.add(probe("/readyz", sources.pair(), ServiceLevel.STANDBY));
    routes.add(probe("/activez", sources.pair(), ServiceLevel.ACTIVE));
    routes.add(
        Route.get("/metrics", Role.VIEWER, any -> metrics.scrape()).with(Route.Trait.METRICS));
    routes.addAll(page.routes());
    routes.addAll(new ApiRoutes(sources, guard, page, badTags).routes());
    listener = new HttpListener(address, tls, PATIENCE, routes, this::answer);
    eachSecond("the status page's clock", page::eachSecond);
    eachSecond("the end of web sessions", guard::dropEndedSessions);
    String host = AdvertisedHost.local(settings.bind()).inUrl();
    url = (tls.isPresent() ? "https://" : "http://") + host + ":" + listener.port() + "/";
  }

  /**
   * Returns once it serves.
   *
   * @param tls empty for plain HTTP
   * @throws UncheckedIOException with a message for the user, if the port cannot be had
   */
  public static WebServer start(
      WebSettings settings, WebSources sources, Optional<KeyManagerFactory> tls) {
    try {
      var server = new WebServer(settings, sources, tls);
      LOG.info("the status page is at {}", server.url);
      if (server.guard.shutsOutEverybody()) {
        LOG.warn(RequestGuard.NO_USER);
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

  /** From now on the health check fails. Writes that are under way still get their answers. */
  public void beginToStop() {
    stopping = true;
  }

  @Override
  public void close() {
    listener.close();
    badTags.close();
    clock.shutdownNow();
  }

  /** All but the page's files. */
  List<Route> routes() {
    return List.copyOf(routes);
  }

  private HttpReply health() {
    return stopping ? HttpReply.text(503, "The server is stopping.") : HttpReply.text(200, HEALTHY);
  }

  /** It needs no login, so it does not tell the cause. */
  private Route probe(String path, Pair pair, ServiceLevel least) {
    return Route.get(
            path,
            Role.NONE,
            any -> {
              ServiceLevel level = ServiceLevel.of(pair.status());
              return level.number() >= least.number()
                  ? health()
                  : HttpReply.text(
                      503,
                      level == ServiceLevel.STANDBY
                          ? "The server is on standby."
                          : "The server is on standby, and cannot take over.");
            })
        .with(Route.Trait.ANY_HOST);
  }

  private void eachSecond(String name, Runnable task) {
    clock.scheduleWithFixedDelay(Unfailing.task(name, task), 1, 1, TimeUnit.SECONDS);
  }

  private HttpReply answer(HttpCall call, List<Route> atPath) {
    return PageFiles.withLoginForm(
        call, guard.answer(call, atPath.isEmpty() ? PageFiles.at(call.path()) : atPath));
  }
}
