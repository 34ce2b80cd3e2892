package io.pcdbridge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.runtime.Bridge;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HealthCommandTest {
  private static final String PATIENT = "--timeout=60s";

  @TempDir Path directory;

  @Test
  void findsTheServerByEitherPortForAsLongAsItRuns() {
    Path file = CommandRun.configuration(directory, CommandRun.openServer(0));
    int web;
    int opcUa;
    try (Bridge bridge = Bridge.start(new ConfigurationReader(List.of()).read(file))) {
      web = URI.create(bridge.pageUrl().orElseThrow()).getPort();
      opcUa = URI.create(bridge.endpointUrl()).getPort();
      assertThat(CommandRun.ending(0, "health", PATIENT, "--web-port", web).out())
          .isEqualTo("up: http://127.0.0.1:" + web + "/healthz\n");
      assertThat(CommandRun.ending(1, "health", PATIENT, "--web-port", opcUa).err())
          .contains("no server is up");

      // Faults in the plant are no concern of this command.
      CommandRun.configuration(directory, "web.port = " + web + "\nchannels = [{ name = half }]");
      assertThat(CommandRun.ending(0, "health", PATIENT, file).out()).contains("/healthz");
      CommandRun.configuration(directory, "web.enabled = false, server.port = " + opcUa);
      assertThat(CommandRun.ending(0, "health", PATIENT, file).out())
          .isEqualTo("up: opc.tcp://127.0.0.1:" + opcUa + "\n");
    }
    assertThat(CommandRun.ending(1, "health", "--web-port", web, "--port", opcUa).err())
        .contains("no server is up", ":" + web, ":" + opcUa);
  }

  @Test
  void refusesWhatNamesNoPort() {
    assertThat(CommandRun.ending(2, "health", directory.resolve("absent.conf")).err())
        .contains("no such file");
    Path file = CommandRun.configuration(directory, CommandRun.openServer(0));
    assertThat(CommandRun.ending(2, "health", file).err()).contains("any free port");
  }
}
