package io.pcdbridge.runtime;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.history.History;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LiveDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real engine and a simulated device, with no client. */
class HistoryServiceTest {
  private static final TimeRange ALL = TimeRange.forwards(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final String A = "{ name = A, address = holding 1, history.interval = 10ms }";
  private static final String PLAIN_A = "{ name = A, address = holding 1 }";

  private final Rig rig = Rig.shared(plant("30s", PLAIN_A));
  private final History history = new History();
  @TempDir private Path site;
  private HistoryService service;

  @AfterEach
  void stop() {
    service.close();
  }

  @Test
  void theFilesHoldWhatAReadGivesForEveryType() {
    rig.set("d", "holding 1", 0xC142, 0x4344, 0x4546, 0x4748);
    List<String> tags = new ArrayList<>();
    for (String keys :
        List.of(
            "type = int16",
            "type = uint32",
            "type = uint64",
            "type = float32",
            "type = float64",
            "scale = 0.1, offset = -273.15",
            "type = float32, scale = 0.3",
            "length = 3, scale = 0.01",
            "type = string, length = 6")) {
      tags.add(
          "{ name = T%d, address = holding 1, history = true, %s }".formatted(tags.size(), keys));
    }
    tags.add("{ name = Bits, address = coil 1, length = 2, history = true }");
    rig.reload(plant("30s", String.join(",", tags)));
    start();
    eventually().until(() -> history.status().tags() == tags.size());
    service.close();

    LiveDevice device = rig.engine().device("d").orElseThrow();
    for (Tag tag : device.config().configuredTags()) {
      Object value = device.read(List.of(tag), Duration.ZERO).join().get(0).value();
      assertThat(inFiles(tag.name())).containsExactly(value, "Bad_Shutdown");
    }
  }

  @Test
  void reloadsChangeTheScaleAndEndTheRecordingWithoutTouchingThePast() {
    rig.set("d", "holding 1", 10);
    start();
    rig.reload(plant("30s", A));
    await(10);
    rig.reload(plant("30s", A.replace("1,", "1, scale = 0.5,")));
    await(10, 5.0);
    rig.reload(plant("30s", PLAIN_A));
    await(10, 5.0, "Bad_Shutdown");
    eventually().until(() -> rig.engine().device("d").orElseThrow().status().watchedTags() == 0);

    rig.reload(plant("30s", A));
    await(10, 5.0, "Bad_Shutdown", 10);
    assertThat(service.apply(configuration(""))).isEmpty();
    assertThat(history.source()).isEmpty();
    service.apply(configuration("history.keep = 1d"));
    await(10, 5.0, "Bad_Shutdown", 10, "Bad_Shutdown", 10);
    String database = "history.database.url = \"jdbc:postgresql://127.0.0.1:1/none\"";
    assertThat(service.apply(configuration(database))).containsExactly("history.database");
  }

  @Test
  void aSilentDeviceLeavesAMarkAndAnEvent() {
    start();
    rig.reload(plant("100ms", A));
    eventually()
        .ignoreException(HistoryException.class)
        .until(() -> values(history.source().orElseThrow(), "A").contains(0));
    rig.simulated("d").setRule((span, write) -> Verdict.IGNORE);
    eventually()
        .ignoreException(HistoryException.class)
        .untilAsserted(
            () -> {
              HistorySource source = history.source().orElseThrow();
              List<String> events = new ArrayList<>();
              source.events(ALL, event -> events.add(event.kind() + " " + event.source()));
              assertThat(events).contains("DEVICE_OFFLINE d");
              assertThat(values(source, "A")).endsWith(0, "Bad_NoCommunication");
            });
  }

  @Test
  void aDirectoryThatCannotBeMadeIsAProblemAndNoFailure() throws IOException {
    Path directory = configuration("").history().directory();
    Files.createDirectories(directory.getParent());
    Files.createFile(directory);
    rig.reload(plant("30s", A));
    start();
    await(0);
    assertThat(history.status().problems())
        .singleElement()
        .asString()
        .contains(directory + ": a file is in the place of this directory");

    Files.delete(directory);
    service.close();
    assertThat(inFiles("A")).containsExactly(0, "Bad_Shutdown");
  }

  private void start() {
    service =
        new HistoryService(
            history,
            configuration("history {}").history(),
            rig.engine(),
            Pair.SINGLE,
            Optional.empty());
  }

  private Configuration configuration(String keys) {
    return new ConfigurationReader(Drivers.load(), name -> null)
        .parse("server.data-dir = data\n" + keys, site);
  }

  private void await(Object... expected) {
    eventually()
        .ignoreException(HistoryException.class)
        .untilAsserted(
            () ->
                assertThat(values(history.source().orElseThrow(), "A")).containsExactly(expected));
  }

  private List<Object> inFiles(String tag) {
    try (HistorySource source = HistoryService.openForReading(configuration(""))) {
      return values(source, tag);
    }
  }

  /** With the name of its status in place of a value that is missing. */
  private static List<Object> values(HistorySource source, String tag) {
    List<Object> values = new ArrayList<>();
    source.samples(
        TagPath.of("d", tag),
        ALL,
        sample ->
            values.add(
                sample.value() == null ? StatusCodeNumbers.name(sample.status()) : sample.value()));
    return values;
  }

  private static String plant(String timeout, String tags) {
    return """
        channels = [{ name = lan, protocol = modbus, link = "tcp://simulator", timeout = %s
          devices = [{ name = d, station = 1, tags = [%s] }] }]
        """
        .formatted(timeout, tags);
  }
}
