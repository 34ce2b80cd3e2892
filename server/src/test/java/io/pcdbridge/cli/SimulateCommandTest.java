package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static final String METER =
      "devices = [{ name = %s, station = 1, tags = [{ name = Level, address = holding 0, min = 7, max = 7.4, access = rw }] }]";

  @TempDir Path directory;

  @Test
  void serveNeedsNoneOfThePlantsAddressesAndPorts() throws IOException {
    try (var realDevice = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String hocon =
          CommandRun.openServer(realDevice.getLocalPort())
              + "server.read-only = true\n"
              + "mqtt = [{ name = it, broker = \"tcp://127.0.0.1:%d\" }]\n"
                  .formatted(realDevice.getLocalPort())
              + channel("lan", "link = \"tcp://127.0.0.1:" + realDevice.getLocalPort() + "\"")
              + channel("echoing", "link = \"serial:absent-1\", baud = 115200, echo = true")
              + channel("dialled", "link = \"serial:absent-2\", modem { dial = 1, guard = 30ms }")
              + """
              channels += { name = old, protocol = sbus, link = "serial:absent-3", framing = parity
                devices = [{ name = pcd, station = 9, tags = [{ name = Room, address = R 5, type = ffp, unit = "°C" }] }] }
              """;
      Path file = CommandRun.configuration(directory, hocon);
      try (var simulate =
              new CommandRun("simulate", file, "--serve", "--port=0", "--paced", "--delay=1ms");
          var client = new UaClient(simulate.ready())) {
        assertThat((Float) client.read("pcd.Room")).isBetween(19f, 23f);
        for (String device : List.of("lan", "echoing", "dialled")) {
          assertThat(client.read(device + ".Level")).as(device).hasToString("7");
        }
        assertThat(client.write("lan.Level", ushort(7)))
            .as("the server's own keys hold")
            .isIn("Bad_NotWritable", "Bad_UserAccessDenied");
        assertThat(simulate.out()).contains("All values are simulated");
      }
      realDevice.setSoTimeout(1);
      assertThatThrownBy(realDevice::accept).isInstanceOf(SocketTimeoutException.class);
    }
  }

  @Test
  void serveFollowsAnEditAndSaysOnThePageThatItIsSimulated() throws Exception {
    String kept =
        CommandRun.openServer(0)
            + "server.reload = confirm\n"
            + channel("kept", "link = \"serial:absent-1\"").replace("7.4", "90");
    Path file = CommandRun.configuration(directory, kept);
    int webPort;
    try (var free = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      webPort = free.getLocalPort();
    }
    try (var simulate = new CommandRun("simulate", file, "--serve", "--web-port", webPort);
        var client = new UaClient(simulate.ready())) {
      assertThat(client.write("kept.Level", ushort(88))).isEqualTo("Good");
      CommandRun.configuration(directory, kept + channel("added", "link = \"serial:absent-2\""));
      try (var status =
          URI.create("http://127.0.0.1:" + webPort + "/api/status").toURL().openStream()) {
        assertThat(status).asString(UTF_8).contains("\"simulated\":true");
      }
      Monitor.eventually()
          .untilAsserted(() -> assertThat(client.read("added.Level")).hasToString("7"));
      assertThat(client.read("kept.Level")).hasToString("88");
    }
  }

  @Test
  void serveKeepsOutOfThePlantsRecordingAndAuditLog() throws IOException {
    Path recording = Files.writeString(directory.resolve("line.pcap"), "last night");
    Path file =
        CommandRun.configuration(
            directory,
            CommandRun.openServer(0)
                + "server.audit.file = audit.log\n"
                + channel("lan", "link = \"serial:absent\", record.file = line.pcap"));
    try (var simulate = new CommandRun("simulate", file, "--serve");
        var client = new UaClient(simulate.ready())) {
      assertThat(client.write("lan.Level", ushort(7))).isEqualTo("Good");
    }
    assertThat(recording).hasContent("last night");
    assertThat(directory.resolve("line.simulated.pcap")).isNotEmptyFile();
    assertThat(directory.resolve("audit.log")).doesNotExist();
    assertThat(directory.resolve("audit.log.simulated")).content().contains("lan.Level");
  }

  @Test
  void aloneItSaysWhereEachChannelIsAndWritesStick() throws Exception {
    try (var wire = PseudoTerminal.open()) {
      Path file =
          CommandRun.configuration(
              directory,
              channel("absent", "link = \"serial:absent\"")
                  + channel("paired", "link = \"" + wire.address() + "\""));
      try (var simulate = new CommandRun("simulate", file, "--moving")) {
        simulate.ready();
        Matcher moved =
            Pattern.compile("played on tcp://127.0.0.1:(\\d+), not on serial:absent")
                .matcher(simulate.out());
        assertThat(moved.find()).as(simulate.out()).isTrue();
        assertThat(simulate.out()).contains("played on " + wire.address() + "\n", "--serve");

        var hex = HexFormat.of();
        byte[] read = hex.parseHex("010300000001840a");
        byte[] write = hex.parseHex("010600000001480a");
        wire.write(read);
        assertThat(hex.formatHex(wire.read(7))).startsWith("0103020007");
        try (var master = new Socket("127.0.0.1", Integer.parseInt(moved.group(1)))) {
          master.setSoTimeout(60_000);
          master.getOutputStream().write(write);
          assertThat(master.getInputStream().readNBytes(8)).isEqualTo(write);
          master.getOutputStream().write(read);
          assertThat(hex.formatHex(master.getInputStream().readNBytes(7))).startsWith("0103020001");
        }
      }
    }
  }

  @Test
  void otherHostIsPlayedOnLoopbackAtAPortThatIsFree() throws IOException {
    try (var occupant = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      // Loopback in a spelling that simulate takes for another host.
      String link = "tcp://[0:0:0:0:0:0:0:1]:" + occupant.getLocalPort();
      try (var simulate =
          new CommandRun(
              "simulate",
              CommandRun.configuration(directory, channel("lan", "link = \"" + link + "\"")))) {
        simulate.ready();
        assertThat(simulate.out()).contains("played on tcp://127.0.0.1:", "not on " + link);
      }
    }
  }

  @Test
  void portThatMastersExpectIsNeverSwappedForAnother() throws IOException {
    try (var occupant = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      String link = "tcp://127.0.0.1:" + occupant.getLocalPort();
      Path file = CommandRun.configuration(directory, channel("lan", "link = \"" + link + "\""));
      assertThat(CommandRun.ending(1, "simulate", file).err()).contains("cannot listen on " + link);
      assertThat(
              CommandRun.ending(
                      1, "simulate", file, "--link=lan-line=serial:" + directory.resolve("absent"))
                  .err())
          .contains("no serial port");
      assertThat(CommandRun.ending(2, "simulate", file, "--link=wan=" + link).err())
          .contains("there are lan-line");
      assertThat(CommandRun.ending(2, "simulate", file, "--port=0").err()).contains("add --serve");
    }
  }

  private static String channel(String name, String keys) {
    return "channels += { name = %s-line, protocol = modbus, %s, %s }\n"
        .formatted(name, keys, METER.formatted(name));
  }
}
