package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Heartbeat, life counter, CPU state and clock, as time passes. */
class SupervisionTest {
  @RegisterExtension final EngineLog log = new EngineLog();

  private final List<PlantEvent.Kind> events = new ArrayList<>();

  private VirtualPlant plant(Transport transport, String deviceKeys) {
    var plant = new VirtualPlant(transport, "", VirtualPlant.devices(1, deviceKeys));
    plant.engine.onEvent(event -> events.add(event.kind()));
    return plant;
  }

  private static List<Integer> written(VirtualPlant plant) {
    List<Integer> values = new ArrayList<>();
    plant
        .slave("a")
        .observe(
            (span, cells, write) -> {
              if (write) {
                values.add(cells[0]);
              }
            });
    return values;
  }

  private static void setCpu(VirtualPlant plant, char state) {
    plant.slave("a").set(plant.tag("a", "_pcd.CpuState").address().area(), 0, state);
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_TCP"})
  void aHeartbeatCountsInAWordAndTogglesABit(Transport transport) {
    for (boolean bit : new boolean[] {false, true}) {
      VirtualPlant plant =
          plant(
              transport,
              "heartbeat { address = %s, interval = 2s }"
                  .formatted(bit ? transport.bit(3) : transport.word(3)));
      List<Integer> beats = written(plant);
      plant.run(7000);

      assertThat(beats).isEqualTo(bit ? List.of(1, 0, 1, 0) : List.of(1, 2, 3, 4));
    }
  }

  @Test
  void aHeartbeatThatNeedsAClientEndsWithIt() {
    VirtualPlant plant =
        plant(Transport.SBUS_DATA, "heartbeat { address = R 3, rearm-within = 5s }");
    List<Integer> beats = written(plant);
    plant.run(10_500);
    assertThat(beats).isEmpty();

    for (int i = 0; i < 3; i++) {
      plant.live("a").rearmHeartbeat();
      plant.run(3000);
    }
    assertThat(plant.live("a").supervision().beating()).isTrue();
    plant.run(60_000);
    assertThat(beats).hasSize(3 + 3 + 5);
    assertThat(plant.live("a").supervision().beating()).isFalse();
    assertThat(log.lines()).singleElement().asString().contains("no client has re-armed");
  }

  @Test
  void aReadOnlyServerWritesNothingOnItsOwnAccount() {
    String keys =
        "heartbeat { address = R 3 }, clock-sync { time-zone = \"+05:45\", interval = 1s }";
    VirtualPlant plant = plant(Transport.SBUS_DATA, keys);
    plant.run(2500);
    plant.server = "server.read-only = true\n";
    plant.reload("", VirtualPlant.devices(1, keys));
    List<Integer> writes = written(plant);
    plant.loop.setWallClock(Instant.parse("2030-01-01T00:00:00Z"));
    plant.run(60_000);
    assertThat(writes).isEmpty();

    plant.server = "";
    plant.reload("", VirtualPlant.devices(1, keys));
    plant.run(1500);
    assertThat(writes).hasSize(3);
  }

  @Test
  void aLifeCounterThatStandsStillMakesEveryValueUncertain() {
    VirtualPlant plant =
        plant(Transport.MODBUS_RTU, "life-counter { address = holding 900, stale-after = 5s }");
    plant.set("a", 0, 60);
    var slow = plant.subscribe("a", 0, 600_000);
    for (int count = 1; count <= 20; count++) {
      plant.set("a", 900, count);
      plant.run(1000);
    }
    assertThat(plant.until(() -> slow.quality() != Quality.GOOD)).isBetween(4000L, 5000L);
    assertThat(plant.read("a", 0))
        .extracting(Sample::value, Sample::quality)
        .containsExactly(60, Quality.LAST_USABLE_VALUE);
    plant.run(30_000);
    plant.set("a", 900, 99);
    plant.run(1000);

    assertThat(slow.samples)
        .extracting(Sample::quality)
        .containsExactly(Quality.GOOD, Quality.LAST_USABLE_VALUE, Quality.GOOD);
    assertThat(slow.samples).extracting(Sample::value).containsOnly(60);
    assertThat(events)
        .containsExactly(PlantEvent.Kind.PROGRAM_STOPPED, PlantEvent.Kind.PROGRAM_RUNNING);
  }

  @Test
  void aDeviceThatReturnsFrozenIsNotGoodForAMoment() {
    VirtualPlant plant =
        plant(Transport.MODBUS_RTU, "life-counter { address = holding 900, stale-after = 20s }");
    var tag = plant.subscribe("a", 0, 100);
    plant.run(2000);
    plant.silence("a");
    plant.run(60_000);
    plant.revive("a");
    plant.run(20_000);

    assertThat(tag.samples)
        .extracting(Sample::quality)
        .containsExactly(Quality.GOOD, Quality.NO_COMMUNICATION, Quality.LAST_USABLE_VALUE);
    assertThat(events)
        .containsExactly(
            PlantEvent.Kind.DEVICE_OFFLINE,
            PlantEvent.Kind.DEVICE_ONLINE,
            PlantEvent.Kind.PROGRAM_STOPPED);
  }

  @Test
  void aCpuOutOfRunMakesValuesUncertainButNotItsOwnState() {
    VirtualPlant plant = plant(Transport.ETHER_SBUS, "require-run = true");
    setCpu(plant, 'H');
    var tag = plant.subscribe("a", 0, 100);
    var state = plant.subscribe("a", plant.tag("a", "_pcd.CpuState"), 100);
    plant.run(3000);
    setCpu(plant, 'R');
    plant.run(3000);

    assertThat(tag.samples)
        .extracting(Sample::quality)
        .containsExactly(Quality.LAST_USABLE_VALUE, Quality.GOOD);
    assertThat(state.wasAlwaysGood()).isTrue();
  }

  @Test
  void cpuStatesArePolledOnlyWhileEventsAreWanted() {
    VirtualPlant plant = plant(Transport.ETHER_SBUS, "");
    setCpu(plant, 'S');
    plant.run(30_000);
    assertThat(events).isEmpty();

    Watch interest = plant.engine.wantCpuEvents();
    plant.engine.wantCpuEvents().close();
    plant.run(30_000);
    interest.close();
    plant.run(100);
    assertThat(events).containsExactly(PlantEvent.Kind.PROGRAM_STOPPED);
    assertThat(plant.live("a").status().watchedTags()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-29T00:30:00Z, 2026-03-29T03:00:10",
    "2026-10-25T00:30:00Z, 2026-10-25T02:00:10"
  })
  void theClockFollowsLocalTimeAcrossAChangeOfSeason(Instant start, LocalDateTime afterwards) {
    VirtualPlant plant =
        plant(Transport.SBUS_DATA, "clock-sync { time-zone = Europe/Zurich, interval = 7m }");
    plant.loop.setWallClock(start);
    Tag clock = plant.tag("a", "_pcd.Clock");
    // 2003-02-14 10:06:58
    plant.slave("a").set(clock.address().area(), 0, 0x07, 0x05, 0x03, 0x02, 0x14, 0x10, 0x06, 0x58);
    List<Span> writes = plant.record("a", true);
    plant.run(29 * 60_000);
    assertThat(writes).hasSize(1);

    plant.run(70_500);
    assertThat(Duration.between(afterwards, (LocalDateTime) plant.read("a", clock).value()).abs())
        .isLessThanOrEqualTo(Duration.ofSeconds(1));
    plant.run(3 * 3_600_000);
    assertThat(writes).hasSize(2);
    assertThat(plant.live("a").supervision().clockDrift().abs())
        .isLessThanOrEqualTo(Duration.ofSeconds(1));
  }

  @Test
  void aSmallDriftIsShownAndLeftAlone() {
    VirtualPlant plant =
        plant(Transport.SBUS_DATA, "clock-sync { time-zone = UTC, max-drift = 30s }");
    plant.loop.setWallClock(Instant.parse("2003-02-14T10:06:38Z"));
    plant
        .slave("a")
        .set(
            plant.tag("a", "_pcd.Clock").address().area(),
            0,
            0x07,
            0x05,
            0x03,
            0x02,
            0x14,
            0x10,
            0x06,
            0x58);
    List<Span> writes = plant.record("a", true);
    plant.run(5000);

    assertThat(plant.live("a").supervision().clockDrift()).isEqualTo(Duration.ofSeconds(20));
    assertThat(writes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "heartbeat { address = input 3 } | can only be read",
        "heartbeat { interval = 1s } | `address` is missing",
        "heartbeat { address = coil 1, interval = 1 } | at least 10ms",
        "heartbeat { address = coil 1, intervall = 1s } | did you mean `interval`",
        "heartbeat.address = coil 1, life-counter.address = coil 1 | our own heartbeat",
        "life-counter { address = input 1, interval = 8s } | at least twice",
        "require-run = true | no CPU state",
        "clock-sync {} | no clock"
      })
  void wrongSettingsNameTheirCause(String keys, String cause) {
    assertThatThrownBy(() -> plant(Transport.MODBUS_TCP, keys))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining(cause);
  }
}
