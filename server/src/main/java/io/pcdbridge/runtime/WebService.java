package io.pcdbridge.runtime;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.history.History;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.opcua.UaServer;
import io.pcdbridge.opcua.security.ServerCertificate;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.settings.WebSecurity;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.web.TlsKeys;
import io.pcdbridge.web.WebServer;
import io.pcdbridge.web.WebSources;
import io.pcdbridge.web.admin.AdminSources;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The status page and the metrics, if they are enabled. Every change of their settings needs a
 * restart.
 */
final class WebService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(WebService.class);

  private final WebSettings settings;
  private final @Nullable WebServer server;

  WebService(
      WebSettings settings,
      LivePlant plant,
      AccessControl access,
      Alarms alarms,
      UaServer opcUa,
      Supplier<ReloadState> reload,
      History history,
      Problems problems,
      Brokers brokers,
      AdminSources admin,
      Pair pair) {
    this.settings = settings;
    server =
        settings.enabled()
            ? WebServer.start(
                settings,
                new WebSources(
                    plant,
                    access,
                    alarms,
                    history,
                    opcUa::clients,
                    reload,
                    history::status,
                    problems,
                    brokers,
                    admin,
                    pair,
                    opcUa.endpointUrl(),
                    opcUa.hostNames(),
                    Clock.systemUTC()),
                tls(settings.security(), opcUa))
            : null;
  }

  private static Optional<KeyManagerFactory> tls(WebSecurity security, UaServer opcUa) {
    if (!security.tls()) {
      return Optional.empty();
    }
    ServerCertificate own = opcUa.certificate();
    TlsKeys keys =
        security
            .certificate()
            .map(TlsKeys::read)
            .orElseGet(() -> new TlsKeys(own.chain(), own.key()));
    keys.objectionAt(Instant.now()).ifPresent(LOG::warn);
    return Optional.of(keys.manager());
  }

  Optional<String> url() {
    return server == null ? Optional.empty() : Optional.of(server.url());
  }

  @Override
  public List<String> apply(Configuration configuration) {
    return configuration.web().equals(settings) ? List.of() : List.of("web");
  }

  /** A server that is stopping must not pass a health check. */
  @Override
  public void beforeEngineStops() {
    if (server != null) {
      server.beginToStop();
    }
  }

  @Override
  public void close() {
    if (server != null) {
      server.close();
    }
  }
}
