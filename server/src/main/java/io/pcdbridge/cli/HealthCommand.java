package io.pcdbridge.cli;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.runtime.HealthProbe;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.settings.WebSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Asks the local server whether it is up. */
@Command(
    name = "health",
    header = "Exit with 0 if the server on this machine is up, and with 1 if not.",
    description = {
      "Asks /healthz on port 8080 of loopback, and failing that greets OPC UA on port 4840. It"
          + " needs no login, and says nothing of the devices: a restart would not fix those.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge health",
      "  pcdbridge health plant.conf",
      "  pcdbridge health --web-port 9090"
    })
final class HealthCommand extends Subcommand {
  private static final String LOOPBACK = "127.0.0.1";

  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Take the address and port from this configuration.")
  @Nullable Path file;

  @Option(
      names = "--web-port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "Ask /healthz on this port.")
  @Nullable Integer webPort;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Arguments.Port.class,
      description = "Greet OPC UA on this port.")
  @Nullable Integer port;

  @Option(names = "--timeout", paramLabel = "TIME", description = "How long to wait; default 5s.")
  Duration timeout = Duration.ofSeconds(5);

  @Override
  public void run() {
    List<String> faults = new ArrayList<>();
    for (HealthProbe probe : probes()) {
      try {
        out().println("up: " + probe.ask(timeout));
        return;
      } catch (IOException e) {
        faults.add(probe.url() + ": " + e.getMessage());
      }
    }
    throw new UncheckedIOException(
        "no server is up (%s). If it has other ports, name its configuration, --web-port or --port"
            .formatted(String.join("; ", faults)),
        new IOException());
  }

  private List<HealthProbe> probes() {
    List<HealthProbe> probes = new ArrayList<>();
    if (webPort != null) {
      probes.add(HealthProbe.web(LOOPBACK, webPort));
    }
    if (port != null) {
      probes.add(HealthProbe.opcUa(LOOPBACK, port));
    }
    if (file != null && !probes.isEmpty()) {
      throw wrongCall("name either a configuration or a port");
    }
    if (file != null) {
      configured(file).ifPresent(probes::add);
    }
    return probes.isEmpty()
        ? List.of(
            HealthProbe.web(LOOPBACK, WebSettings.DEFAULT.port()),
            HealthProbe.opcUa(LOOPBACK, 4840))
        : probes;
  }

  /** Empty if the file is invalid; a running server keeps its last valid configuration then. */
  private Optional<HealthProbe> configured(Path path) {
    Configuration configuration;
    try {
      configuration = new ConfigurationReader(List.of()).readWithoutPlant(path);
    } catch (ConfigurationException e) {
      if (!Files.isRegularFile(path)) {
        throw e;
      }
      err().println(e.getMessage());
      err().println("Trying the default ports instead.");
      return Optional.empty();
    }
    WebSettings web = configuration.web();
    ServerSettings server = configuration.server();
    if (web.enabled() && web.port() != 0) {
      return Optional.of(HealthProbe.web(web.bind(), web.port()));
    }
    if (server.port() == 0) {
      throw wrongCall(
          path + " lets the server take any free port; name it with --web-port or --port");
    }
    return Optional.of(HealthProbe.opcUa(server.bind(), server.port()));
  }
}
