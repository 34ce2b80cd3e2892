package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A serial port that blocks or buffers leaves no value Good, and sends no write late. */
class SerialPortTest {
  private static final String LINE = "baud = 115200, timeout = 200ms, attempts = 2";
  private static final String TAGS =
      "tags = [ { name = V, address = holding 10, type = int32, access = rw } ]";

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();
  private final ScriptedDevice device = new ScriptedDevice();

  @Test
  void aBlockedPortTurnsValuesBadAndIsOpenedAgain(@TempDir Path directory) throws IOException {
    PseudoTerminal hung = plant.serial(Framings.rtu(device));
    Path name = Files.createSymbolicLink(directory.resolve("port"), hung.path());
    UaClient client = plant.online("serial:" + name, LINE, TAGS);
    Monitor value = client.monitor("d.V");
    value.awaitLatest(0);

    hung.setBlocked(true);

    value.awaitLatest("Bad_NoCommunication");
    ScriptedPlant.awaitOnline(client, false);
    assertThat(client.read("d.V")).isEqualTo("Bad_NoCommunication");

    // The first port stays blocked, so only a server that opens the name again gets this value.
    device.registers.set(11, 7);
    Files.delete(name);
    Files.createSymbolicLink(name, plant.serial(Framings.rtu(device)).path());
    value.awaitLatest(7);
  }

  @Test
  void aWriteToABlockedPortEndsAndIsNeverSent() {
    PseudoTerminal port = plant.serial(Framings.rtu(device));
    UaClient client = plant.online(port.address(), LINE, TAGS);

    port.setBlocked(true);
    String status = client.write("d.V", 5);
    port.setBlocked(false);

    assertFailedForGood(client, status);
  }

  @Test
  void aWriteInABufferingPortIsDiscardedBeforeItsAnswer() {
    PseudoTerminal port = plant.serial(Framings.rtu(device));
    UaClient client = plant.online(port.address(), LINE, TAGS);

    port.setBuffering(true);
    String status = client.write("d.V", 5);
    port.setBuffering(false);

    assertFailedForGood(client, status);
  }

  @Test
  void inBreakModeOurOwnBreakDoesNotFlushThePort() {
    var asked = new AtomicBoolean();
    PseudoTerminal port = plant.serial(toMaster -> bytes -> asked.set(true));
    plant.start(port.address(), "protocol = sbus, framing = break", "tags = []");

    eventually().untilTrue(asked);

    assertThat(port.flushesOnBreak()).as("BRKINT").isFalse();
  }

  /** Whatever the port still held has arrived by the time that a later read is answered. */
  private void assertFailedForGood(UaClient client, String status) {
    assertThat(status).isIn("Bad_Timeout", "Bad_NoCommunication");
    eventually().until(() -> client.read("d.V") instanceof Integer);
    assertThat(device.writes()).as("writes that arrived after " + status).isEmpty();
  }
}
