package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.plant.Channel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own shows: its streams, the signal and the exit status. */
class RunCommandTest {
  @TempDir Path directory;

  @Test
  @Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void sigtermLetsTheWriteOnTheWireFinish() throws Exception {
    try (var wire = PseudoTerminal.open()) {
      Path file =
          CommandRun.configuration(
              directory,
              CommandRun.openServer(0)
                  + """
                  channels = [
                    { name = line, protocol = sbus, link = "%s", timeout = 60s
                      devices = [{ name = pcd, station = 10, tags = [{ name = Setpoint, address = R 100, access = rw }] }] }
                    { name = "Süd", protocol = sbus, link = "serial:%s", devices = [{ name = gone, station = 1 }] }
                  ]
                  """
                      .formatted(wire.address(), directory.resolve("absent")));
      Channel line = new ConfigurationReader(Drivers.load()).read(file).plant().channels().get(0);
      var pcd = new SimulatedDevice();
      wire.serve(
          loop -> line.protocol().simulator(Map.of(line.devices().get(0).station(), pcd), loop));

      Path log = directory.resolve("log");
      Process server = start(log, "run", file.toString(), "--log-format", "json");
      try {
        String ready = server.inputReader(UTF_8).readLine();
        assertThat(ready).as(Files.readString(log)).startsWith("ready opc.tcp://127.0.0.1:");
        pcd.observe(
            (span, cells, write) -> {
              if (write) {
                server.toHandle().destroy();
                pcd.setDelay(Duration.ofMillis(300));
              }
            });
        try (var client = new UaClient(ready.substring("ready ".length()))) {
          assertThat(client.write("pcd.Setpoint", 12345)).isEqualTo("Good");
        }
        assertThat(server.waitFor()).isZero();
        assertThat(server.inputReader(UTF_8).readLine()).isNull();
      } finally {
        server.destroyForcibly();
      }
      assertThat(Files.readAllLines(log))
          .allMatch(entry -> entry.startsWith("{\"time\":"))
          .anyMatch(entry -> entry.contains("Süd") && entry.contains("no serial port"))
          .noneMatch(entry -> entry.contains("Binding endpoint") || entry.contains("\"ERROR\""));
    }
  }

  @Test
  void secondServerLeavesTheDevicesAndTheRecordingAlone() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
        var device = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      Path recording = Files.writeString(directory.resolve("line.pcap"), "last night");
      Path file =
          CommandRun.configuration(
              directory,
              CommandRun.openServer(taken.getLocalPort())
                  + """
                  channels += { name = line, protocol = modbus, link = "tcp://127.0.0.1:%d"
                    record.file = line.pcap, devices = [{ name = meter, station = 1 }] }
                  """
                      .formatted(device.getLocalPort()));
      assertThat(CommandRun.ending(1, "run", file).err()).contains("the port is in use");
      assertThat(recording).hasContent("last night");
      device.setSoTimeout(1);
      assertThatThrownBy(device::accept).isInstanceOf(SocketTimeoutException.class);
    }
  }

  private static Process start(Path log, String... arguments) throws IOException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=US-ASCII"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of(arguments));
    var process = new ProcessBuilder(command).redirectError(log.toFile());
    // Java itself would mention these on standard error.
    process.environment().keySet().removeIf(name -> name.matches(".*JAVA.*_OPTIONS"));
    return process.start();
  }
}
