package io.pcdbridge.cli;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FramesCommandsTest {
  private static final Path OPEN_DATA = Path.of("../conf/open-data-mode.conf");
  private static final Path CONSOLE = Path.of("../conf/cmf-console.conf");

  @TempDir Path directory;

  /** Stands for the plant, which a simulation must leave alone. */
  private ServerSocket real;

  @BeforeEach
  void openPlant() throws IOException {
    real = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
  }

  @AfterEach
  void plantWasNeverCalled() throws IOException {
    try (ServerSocket plant = real) {
      plant.setSoTimeout(1);
      assertThatThrownBy(plant::accept).isInstanceOf(SocketTimeoutException.class);
    }
  }

  @Test
  void checkAndExportShowTagsAndMethodsButNoScan() {
    assertThat(CommandRun.ending(0, "check", OPEN_DATA).out())
        .contains("frames from 192.0.2.10: 3 tags, stale after", "byte 4..7", "Nothing is polled")
        .doesNotContain("baud", "request");
    assertThat(CommandRun.ending(0, "check", CONSOLE).out())
        .contains("4800 baud", "no byte is sent");
    assertThat(CommandRun.ending(0, "export", OPEN_DATA).out()).contains("boiler._frames.Send");
    assertThat(CommandRun.ending(0, "export", CONSOLE).out())
        .contains("solar.LastMessage")
        .doesNotContain("_frames");
  }

  @Test
  void toolsLeaveADeviceThatPushesAlone() {
    String link = "tcp://127.0.0.1:" + real.getLocalPort();
    Path file =
        CommandRun.configuration(
            directory,
            "channels = [{ name = c, protocol = frames, link = \"%s\", silence = 1s, receive-only = true, devices = [{ name = d }] }]"
                .formatted(link));
    assertThat(CommandRun.ending(2, "read", file, "d@byte0").err()).contains("cannot be asked");
    assertThat(CommandRun.ending(2, "write", file, "d@byte0", 7).err()).contains("cannot be asked");
    assertThat(CommandRun.ending(2, "scan", link, "--protocol=frames", "--set=silence=1s").err())
        .contains("no stations");
  }

  @Test
  void simulateServesTheExamplesWithTheirSenders() throws IOException {
    String hocon =
        CommandRun.openServer(0)
            + (Files.readString(OPEN_DATA)
                + Files.readString(CONSOLE).replace("channels =", "channels = ${channels}"));
    Path file =
        CommandRun.configuration(
            directory,
            hocon
                .replaceAll("://[\\d.]+:\\d+", "://127.0.0.1:" + real.getLocalPort())
                .replace("/dev/ttyUSB0", "absent"));
    try (var simulate = new CommandRun("simulate", file, "--serve");
        var client = new UaClient(simulate.ready())) {
      client.monitor("solar.LastMessage").awaitLatest("LastMessage");
      for (String tag : List.of("boiler.Supply", "chiller.Return")) {
        eventually()
            .until(() -> client.read(tag) instanceof Float value && Math.abs(value - 21) <= 2);
      }
      eventually().until(() -> client.read("pump-2.Hours").equals(2400));
    }
  }

  @Test
  void simulateAloneCallsAListenerButNotThePlantsOwn() {
    String channel =
        """
        channels += { name = %1$s, protocol = frames, link = "%2$s", length-field { offset = 1 }
          devices = [{ name = %1$s, starts-with = 9, tags = [{ name = Level, address = byte 2, min = 7, max = 7.4 }] }] }
        """;
    // Loopback in a spelling that simulate takes for another host.
    String plant = "://[::ffff:127.0.0.1]:" + real.getLocalPort();
    Map<String, String> links =
        Map.of("a", "tcp-listen" + plant, "b", "udp-listen" + plant, "c", "tcp" + plant);
    var configured = new StringBuilder();
    links.forEach((name, link) -> configured.append(channel.formatted(name, link)));
    try (var simulate =
        new CommandRun("simulate", CommandRun.configuration(directory, configured.toString()))) {
      simulate.ready();
      Matcher played =
          Pattern.compile("Channel (.) .* on (\\S+://127.0.0.1:\\d+), not on")
              .matcher(simulate.out());
      Rig rig =
          Rig.shared(
              played
                  .results()
                  .map(place -> channel.formatted(place.group(1), place.group(2)))
                  .collect(Collectors.joining()));
      assertThat(simulate.out()).doesNotContain("listen://127.0.0.1:" + real.getLocalPort() + ",");
      UaClient client = rig.connect();
      links
          .keySet()
          .forEach(
              name ->
                  eventually().until(() -> client.read(name + ".Level").toString().equals("7")));
      rig.clear();
    }
  }
}
