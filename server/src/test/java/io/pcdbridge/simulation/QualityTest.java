package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Devices, links and gateways that go away, and lines that are asked too much. */
class QualityTest {
  private static final String ALL = "io.pcdbridge.simulation.Transport#all";
  private static final String DIRECT = "io.pcdbridge.simulation.Transport#direct";

  @RegisterExtension final EngineLog log = new EngineLog();

  @ParameterizedTest
  @MethodSource(DIRECT)
  void silenceEndsAGoodValueInTimeAndItsReturnIsNotified(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "timeout = 300ms, baud = 38400", 1);
    plant.set("a", 0, 60);
    List<VirtualPlant.Subscriber> tags =
        IntStream.range(0, 20).mapToObj(i -> plant.subscribe("a", 200 * i, 1000)).toList();
    plant.run(5000);
    plant.silence("a");

    assertThat(plant.until(() -> tags.stream().noneMatch(tag -> tag.quality() == Quality.GOOD)))
        .isLessThanOrEqualTo(1000 + 3 * 2 * 300);
    plant.run(60_000);
    plant.revive("a");
    assertThat(plant.until(() -> tags.get(0).quality() == Quality.GOOD)).isLessThan(11_000);
    assertThat(tags.get(0).samples).extracting(Sample::value).containsExactly(60, null, 60);
    assertThat(log.lines()).hasSize(2);
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aCutLineEndsEveryStationsValuesInTime(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "timeout = 300ms, baud = 38400", 12);
    List<VirtualPlant.Subscriber> tags =
        plant.channel().devices().stream()
            .map(device -> plant.subscribe(device.config().name(), 0, 1000))
            .toList();
    plant.run(5000);
    plant.link.onRequest = request -> null;

    assertThat(plant.until(() -> tags.stream().noneMatch(tag -> tag.quality() == Quality.GOOD)))
        .isLessThanOrEqualTo(1000 + 3 * 2 * 300 + 100);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void anUnpluggedLinkIsOneFaultAndMendsItself(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 3);
    var tag = plant.subscribe("b", 0, 1000);
    plant.run(3000);
    plant.link.set(Link.State.DOWN, "the port is gone");

    assertThat(tag.quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.write("b", 0, 1)).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.live("c").status().lastError()).isEqualTo("the port is gone");
    plant.run(5000);
    plant.link.set(Link.State.UP, "");
    assertThat(plant.until(() -> tag.quality() == Quality.GOOD)).isLessThan(500);
    assertThat(tag.value()).isEqualTo(0);
    assertThat(log.lines()).hasSize(2).allMatch(line -> line.startsWith("Channel line is"));
  }

  @ParameterizedTest
  @EnumSource(
      names = {"MODBUS_TCP", "MODBUS_TCP_GATEWAY", "MODBUS_RTU_OVER_TCP", "SBUS_DATA_OVER_TCP"})
  void aMutePeerGetsANewConnection(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 5);
    var tag = plant.subscribe("b", 0, 1000);
    plant.run(3000);
    plant.link.onRequest = request -> plant.link.connections == 1 ? null : request;
    plant.until(() -> plant.link.connections == 2);

    assertThat(plant.channel().status().counters().timeouts()).isEqualTo(3);
    plant.set("b", 0, 9);
    plant.until(() -> Objects.equals(tag.value(), 9));
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aDeadUnitCostsItsNeighboursOneTimeoutPerProbe(Transport transport) {
    VirtualPlant plant =
        VirtualPlant.of(transport, transport.hasGateway() ? "" : "timeout = 300ms", 3);
    var gateway = plant.subscribe("a", 0, 1000);
    var neighbour = plant.subscribe("b", 0, 1000);
    IntStream.range(0, 20).forEach(i -> plant.subscribe("c", 200 * i, 5000));
    plant.run(10_000);
    plant.silence("c");
    plant.run(30_000);
    long asked = plant.slave("c").requests();
    List<Span> polls = plant.record("b", false);
    plant.run(100_000);

    assertThat(plant.slave("c").requests() - asked).isBetween(9L, 11L);
    assertThat(polls.size()).isBetween(transport.hasGateway() ? 88 : 99, 101);
    assertThat(gateway.wasAlwaysGood() && neighbour.wasAlwaysGood()).isTrue();
    assertThat(log.lines()).singleElement().asString().startsWith("Device c is offline");
    plant.revive("c");
    assertThat(plant.until(() -> plant.live("c").status().online())).isLessThan(11_000);
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void requestsToADemotedDeviceFailAtOnce(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 1);
    plant.run(1000);
    plant.silence("a");
    plant.until(() -> !plant.live("a").status().online());
    long before = plant.loop.nanoTime();

    assertThat(plant.read("a", 7).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.write("a", 7, 1)).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.loop.nanoTime()).isEqualTo(before);
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER_SBUS_GATEWAY", "SBUS_DATA_GATEWAY"})
  void aDeadGatewayIsOneFaultFoundOnce(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 10);
    List<VirtualPlant.Subscriber> tags =
        plant.channel().devices().stream()
            .map(device -> plant.subscribe(device.config().name(), 0, 1000))
            .toList();
    plant.run(5000);
    plant.link.onRequest = request -> null;
    plant.until(() -> !log.lines().isEmpty());

    assertThat(plant.channel().status().counters().timeouts()).isLessThanOrEqualTo(5);
    assertThat(tags).allMatch(tag -> tag.quality() == Quality.NO_COMMUNICATION);
    plant.run(60_000);
    plant.link.onRequest = request -> request;
    plant.run(12_000);
    assertThat(tags).allMatch(tag -> tag.quality() == Quality.GOOD);
    assertThat(log.lines()).hasSize(2).allMatch(line -> line.contains("gateway"));
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER_SBUS_GATEWAY", "SBUS_DATA_GATEWAY", "MODBUS_TCP_GATEWAY"})
  void aGatewayIsNeverSentMoreThanItCanHold(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 6);
    plant
        .channel()
        .devices()
        .forEach(
            device ->
                IntStream.range(0, 4)
                    .forEach(i -> plant.subscribe(device.config().name(), 200 * i, 100)));
    plant.run(30_000);

    assertThat(plant.channel().status().counters())
        .extracting(Counters::timeouts, Counters::refusals)
        .containsOnly(0L);
    assertThat(plant.channel().devices()).allMatch(device -> device.status().online());
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "MODBUS_RTU", "MODBUS_TCP", "ETHER_SBUS_PIPELINED"})
  void anOverloadedLineSlowsEverythingInProportion(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 2);
    plant.slave("a").setDelay(Duration.ofMillis(100));
    plant.slave("b").setDelay(Duration.ofMillis(100));
    List<VirtualPlant.Subscriber> fast =
        IntStream.range(0, 20).mapToObj(i -> plant.subscribe("a", 200 * i, 200)).toList();
    var slow = plant.subscribe("b", 7, 2000);
    plant.run(30_000);
    List<Span> fastReads = plant.record("a", false);
    List<Span> slowReads = plant.record("b", false);
    plant.run(600_000);
    slowReads.removeIf(probe -> probe.start() == 0);

    assertThat(fastReads.size() / 20.0 / slowReads.size()).isBetween(8.0, 12.0);
    assertThat(slow.wasAlwaysGood()).isTrue();
    assertThat(plant.counters("a").overruns()).isPositive();
    assertThat(plant.channel().status().load()).isGreaterThan(0.99);
    assertThat(log.lines()).singleElement().asString().contains("cannot carry");

    fast.forEach(tag -> tag.watch.close());
    slowReads.clear();
    plant.run(120_000);
    assertThat(slowReads.size()).as("no backlog to catch up with").isBetween(59, 62);
    assertThat(log.lines()).hasSize(2);
  }

  @Test
  void aStepOfTheWallClockLeavesTheScanRateAlone() {
    VirtualPlant plant = VirtualPlant.of(Transport.MODBUS_TCP, "", 1);
    plant.subscribe("a", 0, 1000);
    plant.run(2000);
    List<Span> reads = plant.record("a", false);
    for (int hours : new int[] {1, -2}) {
      plant.loop.setWallClock(
          Instant.ofEpochMilli(plant.loop.epochMillis()).plusSeconds(3600L * hours));
      plant.run(10_000);
    }

    assertThat(reads).hasSize(20);
  }

  @Test
  void deadStationsDoNotEndACallOnWhichOthersAnswer() {
    VirtualPlant plant = VirtualPlant.of(Transport.SBUS_DATA_OVER_TCP, "modem { dial = 123 }", 4);
    Stream.of("a", "b", "c").forEach(plant::silence);
    var tag = plant.subscribe("d", 0, 10_000);
    plant.run(300_000);

    assertThat(plant.link.connections).isEqualTo(1);
    assertThat(tag.quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void aDialUpLinkIsWantedForClientsAndNeverForProbes() {
    VirtualPlant plant = VirtualPlant.of(Transport.SBUS_DATA, "", 1);
    plant.run(1000);
    plant.link.set(Link.State.IDLE, "");
    plant.run(60_000);
    assertThat(plant.link.wanted).isFalse();

    var write = plant.startWrite("a", plant.word("a", 0), 5);
    plant.run(20_000);
    assertThat(plant.link.wanted).isTrue();
    plant.link.set(Link.State.UP, "");
    assertThat(plant.finish(write)).containsExactly(Result.GOOD);
    plant.run(1);
    assertThat(plant.link.wanted).isFalse();
  }

  @ParameterizedTest
  @EnumSource(
      names = {"ETHER_SBUS_GATEWAY", "SBUS_DATA_GATEWAY", "MODBUS_TCP_GATEWAY", "SBUS_DATA"})
  void aCutSubnetEndsEveryStationsValuesInTime(Transport transport) {
    VirtualPlant plant = VirtualPlant.settled(transport, 25, "");
    List<String> behind = IntStream.range(1, 25).mapToObj(i -> "" + (char) ('a' + i)).toList();
    var levels = behind.stream().map(name -> plant.subscribe(name, 0, 2000)).toList();
    plant.run(10_000);
    long timeout = plant.live("b").config().polled().probe().timing().timeout() / 1_000_000;
    behind.forEach(plant::silence);
    if (!transport.hasGateway()) {
      plant.silence("a");
    }

    assertThat(plant.until(() -> levels.stream().noneMatch(s -> s.quality() == Quality.GOOD)))
        .isLessThan(2000 + 6 * timeout + 1000);
  }
}
