package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The engine finds out by itself what a device will not do. */
class LearningTest {
  private static final String ALL = "io.pcdbridge.simulation.Transport#all";

  @RegisterExtension final EngineLog log = new EngineLog();

  private static void hole(VirtualPlant plant, int from, int to, Verdict verdict) {
    plant
        .slave("b")
        .setRule(
            (span, write) -> span.start() <= to && span.end() > from ? verdict : Verdict.ACCEPT);
  }

  private static List<VirtualPlant.Subscriber> subscribe(VirtualPlant plant, IntStream offsets) {
    return offsets.mapToObj(offset -> plant.subscribe("b", offset, 1000)).toList();
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aHoleBetweenTagsIsFoundInFewRequestsAndRemembered(Transport transport) {
    for (Verdict verdict : List.of(Verdict.REFUSE, Verdict.IGNORE)) {
      VirtualPlant plant = VirtualPlant.of(transport, "", 2);
      hole(plant, 11175, 11175, verdict);
      List<VirtualPlant.Subscriber> tags = subscribe(plant, IntStream.of(11174, 11176, 11177));
      plant.run(60_000);
      Counters learned = plant.counters("b");
      plant.run(120_000);

      assertThat(tags).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
      assertThat(learned.refusals() + learned.timeouts() / 3).isLessThanOrEqualTo(4);
      // The gap is tried again: every 30 s, or less and less often if that costs a timeout.
      assertThat(plant.counters("b").requests() - learned.requests() - 2 * 120)
          .isBetween(verdict == Verdict.REFUSE ? 4L : -1, verdict == Verdict.REFUSE ? 4L : 2);
      assertThat(plant.live("b").status().learned())
          .singleElement()
          .asString()
          .contains("11174..11176");
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aTagOnAHoleIsBadAloneAndTriedAgain(Transport transport) {
    for (Verdict verdict : List.of(Verdict.REFUSE, Verdict.IGNORE)) {
      VirtualPlant plant = VirtualPlant.of(transport, "", 2);
      hole(plant, 20, 20, verdict);
      List<VirtualPlant.Subscriber> tags = subscribe(plant, IntStream.range(1, 31));
      plant.run(180_000);

      assertThat(tags.get(19).quality()).isEqualTo(Quality.CONFIGURATION_ERROR);
      assertThat(tags).filteredOn(VirtualPlant.Subscriber::wasAlwaysGood).hasSize(29);
      assertThat(plant.live("b").status().learned())
          .singleElement()
          .asString()
          .contains(transport.word(20));
      plant.revive("b");
      assertThat(plant.until(() -> tags.get(19).quality() == Quality.GOOD)).isLessThan(32_000);
      plant.run(2000);
      List<Span> reads = plant.record("b", false);
      plant.run(5000);
      assertThat(reads).as("one block again").hasSize(5);
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aReadIsGoodBesideAHole(Transport transport) {
    for (Verdict verdict : List.of(Verdict.REFUSE, Verdict.IGNORE)) {
      VirtualPlant plant = VirtualPlant.of(transport, "", 2);
      hole(plant, 6, 6, verdict);
      List<Tag> tags = IntStream.range(5, 8).mapToObj(i -> plant.word("b", i)).toList();

      assertThat(plant.finish(plant.live("b").read(tags, Duration.ZERO)))
          .extracting(Sample::quality)
          .containsExactly(Quality.GOOD, Quality.CONFIGURATION_ERROR, Quality.GOOD);
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void theLongestReadIsFoundAndLoggedWithItsSetting(Transport transport) {
    for (int limit : new int[] {10, 31}) {
      VirtualPlant plant = VirtualPlant.of(transport, "baud = 38400", 2);
      plant
          .slave("b")
          .setRule((span, write) -> span.count() > limit ? Verdict.REFUSE : Verdict.ACCEPT);
      List<VirtualPlant.Subscriber> tags = subscribe(plant, IntStream.range(0, 64));
      plant.run(20_000);
      List<Span> reads = plant.record("b", false);
      plant.run(10_000);

      assertThat(tags).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
      assertThat(reads).hasSize(10 * (63 / limit + 1));
      assertThat(plant.counters("b").refusals()).isLessThan(20);
      assertThat(log.lines()).last().asString().contains("`max-words = " + limit + "`");
    }
  }

  @Test
  void valuesWithoutAnIntervalAreConfirmedInTimeOnABusyLine() {
    var plant =
        new VirtualPlant(
            Transport.MODBUS_RTU,
            "baud = 19200, timeout = 200ms",
            VirtualPlant.devices(2, "min-interval = 0"));
    IntStream.range(0, 8).forEach(i -> plant.subscribe("a", 200 * i, 10));
    var tags = IntStream.range(0, 100).mapToObj(i -> plant.subscribe("b", i, 0)).toList();
    plant.run(5000);
    plant.slave("b").setRule((span, write) -> span.count() > 10 ? Verdict.REFUSE : Verdict.ACCEPT);
    plant.run(20_000);

    assertThat(tags).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
  }

  @Test
  void withOneAttemptAnUnansweredRecheckStartsTheBoundForSilence() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_RTU, "attempts = 1, timeout = 200ms", 2);
    hole(plant, 500, 500, Verdict.REFUSE);
    var slow = plant.subscribe("b", 0, 600_000);
    plant.run(1000);
    plant.subscribe("b", 500, 600_000);
    plant.run(1000);
    plant.silence("b");
    plant.until(() -> plant.counters("b").timeouts() > 0);

    assertThat(slow.wasAlwaysGood()).isTrue();
    assertThat(plant.until(() -> slow.quality() != Quality.GOOD)).isLessThan(700);
  }

  @Test
  void anArrayLongerThanTheDeviceTakesIsNotMistakenForAHole() {
    var plant =
        new VirtualPlant(
            Transport.SBUS_DATA,
            "",
            "{ name = b, station = 1, tags = [ { name = t, address = R 1, length = 25 } ] }");
    plant.slave("b").setRule((span, write) -> span.count() > 10 ? Verdict.REFUSE : Verdict.ACCEPT);
    var array = plant.subscribe("b", plant.tag("b", "t"), 1000);
    var beside = plant.subscribe("b", 0, 1000);
    plant.run(10_000);

    assertThat(array.wasAlwaysGood() && beside.wasAlwaysGood()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "ETHER_SBUS"})
  void aMeterThatKnowsOnlyRegistersIsOnlineAndKeepsItsRate(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 2);
    Area registers = plant.word("b", 0).address().area();
    plant
        .slave("b")
        .setRule((span, write) -> span.area().equals(registers) ? Verdict.ACCEPT : Verdict.IGNORE);
    var energy = plant.subscribe("b", 20, 1000);
    plant.run(2000);
    List<VirtualPlant.Subscriber> pcd =
        Stream.of("CpuState", "Model", "Firmware", "Clock", "Display")
            .map(name -> plant.subscribe("b", plant.tag("b", "_pcd." + name), 1000))
            .toList();
    plant.run(30_000);
    List<Span> reads = plant.record("b", false);
    plant.run(120_000);

    assertThat(pcd).allMatch(tag -> tag.quality() == Quality.NOT_SUPPORTED);
    assertThat(energy.wasAlwaysGood()).isTrue();
    assertThat(reads.size()).isGreaterThanOrEqualTo(120);
    assertThat(log.lines()).noneMatch(line -> line.contains("offline"));
  }

  @Test
  void aMissingDataBlockDoesNotTakeThePcdOffline() {
    VirtualPlant plant = VirtualPlant.of(Transport.SBUS_DATA, "", 2);
    plant
        .slave("b")
        .setRule(
            (span, write) ->
                span.area().prefix().startsWith("DB") ? Verdict.IGNORE : Verdict.ACCEPT);
    var register = plant.subscribe("b", 20, 1000);
    List<VirtualPlant.Subscriber> block =
        IntStream.range(0, 40)
            .mapToObj(i -> plant.subscribe("b", plant.tag("b", "DB 4000." + i), 1000))
            .toList();
    plant.run(400_000);

    assertThat(block).allMatch(tag -> tag.quality() == Quality.CONFIGURATION_ERROR);
    assertThat(register.wasAlwaysGood()).isTrue();
    assertThat(log.lines()).noneMatch(line -> line.contains("offline"));
  }

  @Test
  void aDeviceThatIgnoresTheProbeIsStillServed() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_RTU, "", 2);
    hole(plant, 0, 99, Verdict.IGNORE);
    plant.run(60_000);

    assertThat(plant.read("b", 100).quality()).isEqualTo(Quality.GOOD);
    plant.run(30_000);
    long timeouts = plant.counters("b").timeouts();
    plant.run(120_000);
    assertThat(plant.live("b").status().online()).isTrue();
    assertThat(plant.counters("b").timeouts()).isEqualTo(timeouts);
  }

  @Test
  void lostRepliesTeachNothingFalse() {
    var plant =
        new VirtualPlant(
            Transport.SBUS_DATA,
            "",
            "{ name = b, station = 1, tags = [ { name = t, address = R 100, length = 8 } ] }");
    Map<Span, Integer> tries = new HashMap<>();
    plant
        .slave("b")
        .setRule(
            (span, write) ->
                span.count() % 8 == 0
                        && span.count() != 16
                        && tries.merge(span, 1, Integer::sum) <= 3
                    ? Verdict.IGNORE
                    : Verdict.ACCEPT);
    plant.run(1000);
    subscribe(plant, IntStream.range(0, 32));
    plant.subscribe("b", plant.tag("b", "t"), 1000);
    plant.run(60_000);
    List<Span> reads = plant.record("b", false);
    plant.run(3000);

    assertThat(plant.live("b").status().learned()).isEmpty();
    assertThat(reads).extracting(Span::toString).containsOnly("R 0..31", "R 100..107");
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aValueWhoseRepliesWereLostIsSoonBack(Transport transport) {
    for (int lossyMillis : new int[] {0, 3000}) {
      VirtualPlant plant = VirtualPlant.of(transport, "", 2);
      var unlucky = subscribe(plant, IntStream.of(20, 2000)).get(0);
      plant.run(5000);
      hole(plant, 20, 20, Verdict.IGNORE);
      plant.until(() -> unlucky.quality() == Quality.CONFIGURATION_ERROR);
      plant.run(lossyMillis);
      plant.revive("b");

      assertThat(plant.until(() -> unlucky.quality() == Quality.GOOD)).isLessThan(5000);
    }
  }

  @Test
  void aMissingFunctionIsSearchedOnceAndThenCostsLittle() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 2);
    plant
        .slave("b")
        .setRule((span, write) -> span.area().holdsBits() ? Verdict.UNSUPPORTED : Verdict.ACCEPT);
    var coils =
        IntStream.range(0, 50)
            .mapToObj(i -> plant.subscribe("b", plant.tag("b", "coil " + i), 1000))
            .toList();
    plant.run(20_000);

    assertThat(coils).allMatch(tag -> tag.quality() == Quality.CONFIGURATION_ERROR);
    long search = plant.counters("b").refusals();
    plant.run(120_000);
    assertThat(search).isLessThan(3 * 50);
    assertThat(plant.counters("b").refusals() - search).isLessThan(60);
  }

  @Test
  void aFaultIsTheDevicesAndTeachesNothing() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 2);
    List<VirtualPlant.Subscriber> tags = subscribe(plant, IntStream.range(0, 4));
    plant.run(2000);
    hole(plant, 0, 9, Verdict.FAIL);
    plant.run(3000);
    plant.revive("b");
    plant.run(1000);

    assertThat(tags.get(2).samples)
        .extracting(Sample::quality)
        .containsExactly(Quality.GOOD, Quality.DEVICE_FAILURE, Quality.GOOD);
    assertThat(plant.live("b").status().learned()).isEmpty();
  }

  @Test
  void whatWasLearnedIsTriedAgainAfterAnAbsence() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 2);
    hole(plant, 5, 5, Verdict.REFUSE);
    subscribe(plant, IntStream.of(4, 6));
    plant.run(3000);
    assertThat(plant.live("b").status().learned()).hasSize(1);
    plant.silence("b");
    plant.run(10_000);
    plant.revive("b");
    plant.run(15_000);
    List<Span> reads = plant.record("b", false);
    plant.run(3000);

    assertThat(plant.live("b").status().learned()).isEmpty();
    assertThat(reads).extracting(Span::toString).containsOnly("holding 4..6");
  }

  @Test
  void aFaultDuringASearchTeachesNothing() {
    VirtualPlant plant = VirtualPlant.settled(Transport.MODBUS_TCP, 1, "");
    plant
        .slave("a")
        .setRule(
            (span, write) ->
                span.start() <= 11 && span.end() > 11 ? Verdict.REFUSE : Verdict.ACCEPT);
    plant.link.onReply =
        r ->
            plant.link.deliver(
                0, r[7] == 3 ? new byte[] {r[0], r[1], 0, 0, 0, 3, r[6], (byte) 0x83, 4} : r);
    plant.subscribe("a", 10, 1000);
    plant.subscribe("a", 12, 1000);
    plant.run(3000);

    assertThat(plant.live("a").status().learned())
        .noneMatch(line -> line.contains("does not serve"));
  }

  @Test
  void aValueFromAnotherReadDuringASearchIsKeptUp() {
    VirtualPlant plant = VirtualPlant.settled(Transport.MODBUS_RTU, 1, "");
    plant
        .slave("a")
        .setRule(
            (span, write) ->
                span.start() <= 11 && span.end() > 11 ? Verdict.IGNORE : Verdict.ACCEPT);
    IntStream.range(0, 8).forEach(i -> plant.subscribe("a", 1000 + 200 * i, 100));
    plant.run(2000);
    var levels = IntStream.range(10, 40).mapToObj(i -> plant.subscribe("a", i, 100)).toList();
    plant.run(7500);
    var level = levels.get(29);
    plant.read("a", 39);
    plant.set("a", 39, 7);

    assertThat(plant.until(() -> level.quality() != Quality.GOOD || level.value().equals(7)))
        .isLessThan(6100);
  }
}
