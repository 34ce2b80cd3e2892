package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Only what clients want is polled, and they share the polls. */
class PollingTest {
  @RegisterExtension final EngineLog log = new EngineLog();

  @Test
  void twoClientsShareFourTelegramsAndLeaveOnlyTheProbe() {
    VirtualPlant plant = VirtualPlant.of(Transport.ETHER_SBUS, "", 1);
    List<VirtualPlant.Subscriber> tags =
        IntStream.range(0, 256).mapToObj(i -> plant.subscribe("a", i % 128, 1000)).toList();
    plant.run(2000);
    List<Span> reads = plant.record("a", false);
    plant.run(10_000);
    assertThat(reads).hasSize(40).allMatch(read -> read.count() == 32);

    tags.forEach(tag -> tag.watch.close());
    plant.run(10);
    reads.clear();
    plant.run(30_000);
    assertThat(reads).hasSize(3).allMatch(read -> read.count() == 1);
    assertThat(plant.live("a").status().watchedTags()).isZero();
  }

  @Test
  void aSlowTagRidesAlongAndKeepsItsOwnRate() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_RTU, "", 1);
    var fast = plant.subscribe("a", 0, 100);
    plant.subscribe("a", 2, 100);
    var slow = plant.subscribe("a", 1, 1000);
    plant.run(1000);
    List<Span> reads = plant.record("a", false);
    for (int i = 1; i <= 100; i++) {
      plant.set("a", 0, i, i);
      plant.run(100);
    }
    assertThat(reads).hasSize(100);
    plant.run(1000);

    assertThat(fast.samples).hasSize(101);
    assertThat(slow.samples.size()).isBetween(11, 12);
    assertThat(slow.value()).isEqualTo(100);
  }

  @Test
  void aNewSubscriberHearsAtOnce() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 1);
    plant.subscribe("a", 0, 60_000);
    plant.run(5000);
    for (int offset : new int[] {0, 1, 500}) {
      plant.set("a", offset, 7);
      var late = plant.subscribe("a", offset, 60_000);
      assertThat(plant.until(late::wasAlwaysGood)).isLessThan(20);
      assertThat(late.value()).isEqualTo(7);
    }
  }

  @Test
  void subscribersWhoComeAndGoStarveNoBlock() {
    VirtualPlant plant = VirtualPlant.of(Transport.SBUS_DATA, "", 1);
    List<VirtualPlant.Subscriber> tags =
        IntStream.range(0, 300).mapToObj(i -> plant.subscribe("a", 40 + i, 1000)).toList();
    plant.run(5000);
    plant.set("a", 339, 5);
    for (int i = 0; i < 200; i++) {
      var visitor = plant.subscribe("a", 9 + i % 31, 1000);
      plant.run(20);
      visitor.watch.close();
    }

    assertThat(tags.get(299).value()).isEqualTo(5);
  }

  @Test
  void subscribersWhoComeAndGoStarveNoBlockWithoutAnInterval() {
    var plant =
        new VirtualPlant(Transport.SBUS_DATA, "", VirtualPlant.devices(1, "min-interval = 0"));
    var tags = IntStream.range(0, 300).mapToObj(i -> plant.subscribe("a", i, 0)).toList();
    plant.run(5000);
    plant.set("a", 299, 5);
    for (int i = 0; i < 200; i++) {
      var visitor = plant.subscribe("a", 0, 0);
      plant.run(20);
      visitor.watch.close();
    }

    assertThat(tags.get(299).value()).isEqualTo(5);
  }

  @Test
  void aReadComesFromMemoryIfMaxAgeAllows() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 1);
    Sample first = plant.read("a", 3);
    plant.set("a", 3, 9);
    plant.run(500);
    List<Tag> tag = List.of(plant.word("a", 3));

    assertThat(plant.finish(plant.live("a").read(tag, Duration.ofMillis(600))))
        .containsExactly(first);
    assertThat(plant.finish(plant.live("a").read(tag, Duration.ofMillis(400))).get(0).value())
        .isEqualTo(9);
  }

  @Test
  void readsThatWaitTogetherShareATelegramAndTooManyAreRefused() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_RTU, "", 1);
    plant.run(1000);
    List<Span> reads = plant.record("a", false);
    var futures =
        IntStream.range(0, 501)
            .mapToObj(i -> plant.live("a").read(List.of(plant.word("a", 3)), Duration.ZERO))
            .toList();

    assertThat(futures.get(500).getNow(null).get(0).quality())
        .isEqualTo(Quality.TOO_MANY_OPERATIONS);
    assertThat(plant.finish(futures.get(499)).get(0).quality()).isEqualTo(Quality.GOOD);
    assertThat(reads).hasSize(1);
  }

  @Test
  void aLongReadDoesNotHoldUpAShortOne() {
    VirtualPlant plant = VirtualPlant.of(Transport.SBUS_DATA, "", 1);
    var greedy =
        plant
            .live("a")
            .read(
                IntStream.range(0, 4000).mapToObj(i -> plant.word("a", i)).toList(), Duration.ZERO);
    plant.run(1000);

    assertThat(plant.read("a", 9000).quality()).isEqualTo(Quality.GOOD);
    assertThat(greedy).isNotDone();
    assertThat(plant.finish(greedy)).allMatch(sample -> sample.quality() == Quality.GOOD);
  }

  @Test
  void anArrayTooLongForOneReadIsGatheredByWholeElements() {
    var plant =
        new VirtualPlant(
            Transport.MODBUS_TCP,
            "",
            "{ name = a, station = 1, tags = [ { name = t, address = holding 1, type = int32, length = 100, access = rw } ] }");
    Tag tag = plant.tag("a", "t");
    Integer[] values =
        IntStream.range(0, 100).map(i -> i * 100_003).boxed().toArray(Integer[]::new);
    var subscriber = plant.subscribe("a", tag, 1000);
    plant.run(1000);
    List<Span> reads = plant.record("a", false);

    assertThat(plant.write("a", tag, values)).isEqualTo(Quality.GOOD);
    assertThat(plant.read("a", tag).value()).isEqualTo(values);
    plant.run(2000);
    assertThat(subscriber.value()).isEqualTo(values);
    assertThat(reads).allMatch(read -> read.start() % 2 == 1 && read.count() % 2 == 0);
  }

  @Test
  void noFloatIsTornAndTheLastAddressDoesNotOverflow() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 1);
    plant.run(100);
    List<Span> reads = plant.record("a", false);
    List<Tag> tags =
        IntStream.rangeClosed(0, 100)
            .mapToObj(i -> plant.tag("a", "holding " + (i < 100 ? 2 * i : 65534) + ":float32"))
            .toList();

    assertThat(plant.finish(plant.live("a").read(tags, Duration.ZERO)))
        .allMatch(sample -> sample.quality() == Quality.GOOD);
    assertThat(reads).hasSize(3);
    assertThat(tags).allMatch(tag -> reads.stream().anyMatch(read -> read.contains(tag.span())));
  }

  @Test
  void singleValuesGivesEachValueARequestOfItsOwn() {
    var plant =
        new VirtualPlant(Transport.MODBUS_RTU, "", VirtualPlant.devices(1, "single-values = true"));
    // A lazy device: whatever follows the first value of a read is zero.
    plant
        .slave("a")
        .setRule(
            (span, write) -> {
              plant.set("a", 0, 0, 0, 0);
              plant.set("a", span.start(), 10 + span.start());
              return SimulatedDevice.Verdict.ACCEPT;
            });
    List<VirtualPlant.Subscriber> tags =
        IntStream.range(0, 3).mapToObj(i -> plant.subscribe("a", i, 500)).toList();
    plant.run(3000);

    for (int i = 0; i < 3; i++) {
      assertThat(tags.get(i).samples).extracting(Sample::value).containsExactly(10 + i);
    }
  }

  @Test
  void maxGapZeroReadsNothingUnwanted() {
    var plant = new VirtualPlant(Transport.MODBUS_TCP, "", VirtualPlant.devices(1, "max-gap = 0"));
    plant.run(100);
    List<Span> reads = plant.record("a", false);
    IntStream.of(4, 5, 7).forEach(offset -> plant.subscribe("a", offset, 60_000));
    plant.run(100);

    assertThat(reads).extracting(Span::toString).containsExactly("holding 4..5", "holding 7");
  }

  @ParameterizedTest
  @MethodSource("io.pcdbridge.simulation.Transport#all")
  void scatteredBitsAreEachRight(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 1);
    List<Tag> tags =
        IntStream.of(3, 7, 8, 17).mapToObj(i -> plant.tag("a", transport.bit(i))).toList();
    Area area = tags.get(0).address().area();
    plant
        .slave("a")
        .set(area, 0, IntStream.range(0, 32).map(i -> i == 7 || i == 17 ? 0 : 1).toArray());

    assertThat(plant.finish(plant.live("a").read(tags, Duration.ZERO)))
        .extracting(Sample::value)
        .containsExactly(true, false, true, false);
  }

  @Test
  void noReadingIsNotifiedOnce() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 1);
    plant.set("a", 0, 0x7FC0, 0);
    var tag = plant.subscribe("a", plant.tag("a", "holding 0:float32"), 100);
    plant.run(5000);

    assertThat(tag.samples).extracting(Sample::quality).containsExactly(Quality.SENSOR_FAILURE);
  }

  @Test
  void devicesAreSpreadOverTheInterval() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 20);
    plant.channel().devices().forEach(device -> plant.subscribe(device.config().name(), 0, 1000));
    plant.run(2000);
    for (int tenth = 0; tenth < 10; tenth++) {
      long before = plant.channel().status().counters().requests();
      plant.run(100);
      assertThat(plant.channel().status().counters().requests() - before).isBetween(1L, 3L);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER_SBUS_PIPELINED", "MODBUS_TCP_PIPELINED"})
  void aPipelineKeepsFourRequestsOutstanding(Transport transport) {
    var plant = new VirtualPlant(transport, "", VirtualPlant.devices(1, "min-interval = 0"));
    plant.slave("a").setDelay(Duration.ofMillis(10));
    IntStream.range(0, 8).forEach(i -> plant.subscribe("a", 200 * i, 0));
    plant.run(1000);
    List<Span> reads = plant.record("a", false);
    plant.run(1000);

    assertThat(reads.size()).isBetween(380, 400);
  }

  @Test
  void aLongArrayShowsAChangeThatAnotherReadSawFirst() {
    VirtualPlant plant =
        VirtualPlant.settled(
            Transport.MODBUS_RTU,
            1,
            "tags = [ { name = t, address = holding 0, type = int32, length = 100 } ]");
    var array = plant.subscribe("a", plant.tag("a", "t"), 2000);
    plant.run(5000);
    List<Span> reads = plant.record("a", false);
    plant.until(() -> reads.stream().anyMatch(span -> span.start() == 0));
    plant.set("a", 1, 7);
    plant.read("a", 1);
    plant.run(60_000);

    assertThat(List.of(array.quality(), ((Object[]) array.value())[0]))
        .containsExactly(Quality.GOOD, 7);
  }

  @ParameterizedTest
  @MethodSource("io.pcdbridge.simulation.Transport#all")
  void aPollWithoutAnIntervalGetsItsShareOfAnOverloadedLine(Transport transport) {
    var plant = new VirtualPlant(transport, "", VirtualPlant.devices(2, "min-interval = 0"));
    plant.slave("b").setDelay(Duration.ofMillis(20));
    IntStream.range(1, 9).forEach(i -> plant.subscribe("b", 200 * i, 10));
    plant.subscribe("b", 0, 0);
    plant.run(5000);
    List<Span> reads = plant.record("b", false);
    plant.run(10_000);

    assertThat(reads).filteredOn(read -> read.start() == 0).hasSizeGreaterThan(10);
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER_SBUS", "MODBUS_TCP"})
  void aSubscriberWhoComesDuringAStallGetsNoReplyFromBeforeIt(Transport transport) {
    // The seed decides whether timers or input go first afterwards.
    for (int seed = 0; seed < 32; seed++) {
      var host = new FaultyHost(new Random(seed));
      var plant = new VirtualPlant(host, transport, "", VirtualPlant.devices(1, ""));
      plant.subscribe("a", 0, 100);
      plant.run(2000);
      List<byte[]> replies = new ArrayList<>();
      plant.link.onReply = replies::add;
      plant.until(() -> !replies.isEmpty());
      plant.link.onReply = reply -> plant.link.deliver(0, reply);
      plant.link.deliver(Duration.ofSeconds(20).toNanos(), replies.get(0));
      // This starts the timer that takes on new subscribers, which can then go before the reply.
      plant.subscribe("a", 0, 100);
      plant.run(0);
      host.channel.hold(Duration.ofSeconds(30).toNanos());
      plant.run(15_000);
      plant.set("a", 0, 7);
      var late = plant.subscribe("a", 0, 100);
      plant.run(25_000);

      assertThat(late.samples)
          .filteredOn(sample -> sample.quality() == Quality.GOOD)
          .extracting(Sample::value)
          .containsExactly(7);
    }
  }

  @Test
  void aLongPauseBetweenRequestsIsNoReasonToTurnValuesBad() {
    var slow = VirtualPlant.of(Transport.MODBUS_RTU, "pause = 1s, timeout = 100ms", 1);
    var tags = IntStream.range(0, 8).mapToObj(i -> slow.subscribe("a", 500 * i, 200)).toList();
    slow.run(120_000);

    assertThat(tags).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
  }
}
