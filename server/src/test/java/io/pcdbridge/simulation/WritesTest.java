package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A write is never lost unnoticed, repeated or misdirected. */
class WritesTest {
  private static final String ALL = "io.pcdbridge.simulation.Transport#all";
  private static final String DIRECT = "io.pcdbridge.simulation.Transport#direct";

  @RegisterExtension final EngineLog log = new EngineLog();

  private static VirtualPlant plant(Transport transport, String deviceKeys) {
    var plant = new VirtualPlant(transport, "", VirtualPlant.devices(2, deviceKeys));
    plant.run(2000);
    // With the two probes, this shows that the line has no echo. A write then goes out at once.
    plant.read("a", 0);
    return plant;
  }

  private static void loseNextReply(VirtualPlant plant) {
    plant.link.onReply = lost -> plant.link.onReply = reply -> plant.link.deliver(0, reply);
  }

  private static void loseNextRequest(VirtualPlant plant) {
    plant.link.onRequest =
        lost -> {
          plant.link.onRequest = request -> request;
          return null;
        };
  }

  private static List<Quality> write(VirtualPlant plant, int... offsets) {
    List<Write> writes =
        Arrays.stream(offsets)
            .mapToObj(offset -> new Write(plant.word("b", offset), offset))
            .toList();
    return plant.finish(plant.live("b").write(writes, VirtualPlant.PATIENCE)).stream()
        .map(Result::quality)
        .toList();
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aLostAcknowledgementIsMadeUpForByReadingBack(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    List<Span> writes = plant.record("b", true);
    loseNextReply(plant);

    assertThat(plant.write("b", 5, 7)).isEqualTo(Quality.GOOD);
    assertThat(writes).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aCommandFlagNeverFiresTwice(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    Tag flag = plant.tag("b", transport.bit(3));
    List<Span> writes = plant.record("b", true);
    plant
        .slave("b")
        .observe((span, cells, write) -> plant.slave("b").set(flag.address().area(), 3, 0));
    loseNextReply(plant);

    assertThat(plant.write("b", flag, true)).isEqualTo(Quality.TIMEOUT);
    plant.run(60_000);
    assertThat(writes).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aLostWriteIsSentAgainOnlyIfTheUserAsks(Transport transport) {
    for (boolean repeat : new boolean[] {false, true}) {
      VirtualPlant plant = plant(transport, "repeat-writes = " + repeat);
      loseNextRequest(plant);

      assertThat(plant.write("b", 5, 7)).isEqualTo(repeat ? Quality.GOOD : Quality.TIMEOUT);
      plant.run(60_000);
      assertThat(plant.get("b", 5)).isEqualTo(repeat ? 7 : 0);
    }
  }

  @ParameterizedTest
  @MethodSource("io.pcdbridge.simulation.Transport#serialFramings")
  void aDamagedOrLateAcknowledgementIsNoReasonToRepeat(Transport transport) {
    for (boolean late : new boolean[] {false, true}) {
      VirtualPlant plant = plant(transport, "repeat-writes = true, timeout = 200ms");
      List<Span> writes = new ArrayList<>();
      plant
          .slave("b")
          .observe(
              (span, cells, write) -> {
                if (write) {
                  writes.add(span);
                  plant.set("b", 5, 0);
                }
              });
      plant.link.onReply =
          acknowledgement -> {
            plant.link.onReply = reply -> plant.link.deliver(0, reply);
            if (late) {
              plant.link.deliver(Duration.ofMillis(300).toNanos(), acknowledgement);
            } else {
              acknowledgement[transport.bareReplies() ? 0 : acknowledgement.length - 1] ^= 1;
              plant.link.deliver(0, acknowledgement);
            }
          };

      assertThat(plant.write("b", 5, 7)).isEqualTo(Quality.TIMEOUT);
      assertThat(writes).hasSize(1);
    }
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void verifyWritesCatchesAnAcknowledgedWriteThatDidNotStick(Transport transport) {
    VirtualPlant plant = plant(transport, "verify-writes = true");
    plant.slave("b").observe((span, cells, write) -> plant.set("b", 5, 0));

    assertThat(write(plant, 4, 5)).containsExactly(Quality.GOOD, Quality.DEVICE_FAILURE);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void neighboursShareATelegramAndNothingElseIsWritten(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    List<Span> writes = plant.record("b", true);

    assertThat(write(plant, 4, 5, 6, 8, 7)).containsOnly(Quality.GOOD);
    assertThat(writes)
        .extracting(Span::toString)
        .containsExactly(transport.word(4) + "..6", transport.word(8), transport.word(7));
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aRefusedAddressFailsAloneAndItsValueIsNeverShown(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant
        .slave("b")
        .setRule(
            (span, write) ->
                write && span.start() <= 5 && span.end() > 5 ? Verdict.REFUSE : Verdict.ACCEPT);
    var refused = plant.subscribe("b", 5, 100);

    assertThat(write(plant, 4, 5, 6))
        .containsExactly(Quality.GOOD, Quality.DEVICE_FAILURE, Quality.GOOD);
    plant.run(1000);
    assertThat(refused.samples).extracting(Sample::value).containsOnly(0);
  }

  @ParameterizedTest
  @MethodSource(ALL)
  void aReadAfterAGoodWriteNeverGivesTheValueFromBefore(Transport transport) {
    VirtualPlant plant = plant(transport, "min-interval = 0");
    plant.slave("b").setDelay(Duration.ofMillis(5));
    plant.subscribe("b", 5, 0);
    for (int value = 1; value < 20; value++) {
      plant.run(value);
      assertThat(plant.write("b", 5, value)).isEqualTo(Quality.GOOD);
      var read = plant.live("b").read(List.of(plant.word("b", 5)), Duration.ofHours(1));
      assertThat(plant.finish(read).get(0).value()).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aBitIsWrittenByAFreshReadAndAWriteWithNothingBetween(Transport transport) {
    VirtualPlant plant = plant(transport, "min-interval = 0");
    plant.slave("b").setDelay(Duration.ofMillis(5));
    IntStream.range(0, 6).forEach(i -> plant.subscribe("b", 5 + 200 * i, 0));
    plant.run(500);
    List<String> seen = new ArrayList<>();
    plant.slave("b").observe((span, cells, write) -> seen.add((write ? "write " : "read ") + span));
    plant.set("b", 5, 0x0F00);

    assertThat(plant.write("b", plant.tag("b", transport.word(5) + ".1"), true))
        .isEqualTo(Quality.GOOD);
    assertThat(plant.get("b", 5)).isEqualTo(0x0F02);
    assertThat(seen).containsSequence("read " + transport.word(5), "write " + transport.word(5));
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void writesGoAheadOfPollsButCannotStarveThem(Transport transport) {
    VirtualPlant plant = plant(transport, "min-interval = 0");
    plant.slave("a").setDelay(Duration.ofMillis(5));
    plant.slave("b").setDelay(Duration.ofMillis(5));
    IntStream.range(0, 20).forEach(i -> plant.subscribe("a", 200 * i, 1));
    plant.subscribe("b", 0, 1);
    plant.run(1000);
    List<Span> polls = plant.record("a", false);
    assertThat(plant.write("b", 5, 1)).isEqualTo(Quality.GOOD);
    assertThat(polls.size()).isLessThanOrEqualTo(transport.name().contains("PIPELINED") ? 12 : 2);

    List<Span> ownPolls = plant.record("b", false);
    assertThat(write(plant, IntStream.range(0, 300).map(i -> 2 * i).toArray()))
        .containsOnly(Quality.GOOD);
    assertThat(polls.size()).isGreaterThan(50);
    assertThat(ownPolls).isNotEmpty();
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aFailingDeviceHoldsUpItsNeighboursWriteForOneExchangeAtMost(Transport transport) {
    var plant = new VirtualPlant(transport, "timeout = 300ms", VirtualPlant.devices(2, ""));
    plant.run(2000);
    plant.silence("a");
    IntStream.range(0, 50).forEach(i -> plant.startWrite("a", plant.word("a", 2 * i), 1));
    plant.run(1);
    var write = plant.startWrite("b", plant.word("b", 5), 1);

    assertThat(plant.until(write::isDone)).isLessThan(2 * 300 + 150);
    assertThat(write.join()).containsExactly(Result.GOOD);
  }

  @Test
  void aWriteThatOutlastsItsClientsPatienceIsNeverSent() {
    VirtualPlant plant = plant(Transport.SBUS_DATA, "");
    plant.link.set(Link.State.OPENING, "");
    var write =
        plant.live("b").write(List.of(new Write(plant.word("b", 5), 7)), Duration.ofSeconds(2));

    assertThat(plant.finish(write).get(0).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    plant.link.set(Link.State.UP, "");
    plant.run(30_000);
    assertThat(plant.get("b", 5)).isZero();
  }

  @Test
  void anUnfitValueSendsNothing() {
    VirtualPlant plant =
        plant(
            Transport.MODBUS_TCP,
            """
            tags = [
              { name = signed, address = holding 0, type = int16, access = rw }
              { name = unsigned, address = holding 1, access = rw }
              { name = tenths, address = holding 2, type = int16, scale = 0.1, access = rw }
              { name = bounded, address = holding 3, type = float32, min = 0.1, max = 0.7, access = rw }
              { name = pair, address = holding 5, length = 2, access = rw }
              { name = fixed, address = holding 7 }
            ]""");
    List<Span> writes = plant.record("b", true);
    BiFunction<String, Object, Quality> write =
        (name, value) -> plant.write("b", plant.tag("b", name), value);

    assertThat(write.apply("unsigned", -1)).isEqualTo(Quality.OUT_OF_RANGE);
    assertThat(write.apply("tenths", 4000.0)).isEqualTo(Quality.OUT_OF_RANGE);
    assertThat(write.apply("bounded", 0.71f)).isEqualTo(Quality.OUT_OF_RANGE);
    assertThat(write.apply("bounded", Float.NaN)).isEqualTo(Quality.OUT_OF_RANGE);
    assertThat(write.apply("unsigned", "1")).isEqualTo(Quality.TYPE_MISMATCH);
    assertThat(write.apply("unsigned", new Integer[] {1})).isEqualTo(Quality.TYPE_MISMATCH);
    assertThat(write.apply("pair", new Integer[] {1, 2, 3})).isEqualTo(Quality.TYPE_MISMATCH);
    assertThat(write.apply("fixed", 1)).isEqualTo(Quality.NOT_WRITABLE);
    assertThat(writes).isEmpty();
    assertThat(write.apply("bounded", 0.7f)).isEqualTo(Quality.GOOD);
    assertThat(write.apply("signed", (short) -1)).isEqualTo(Quality.GOOD);
    assertThat(plant.get("b", 0)).isEqualTo(0xFFFF);
  }

  @Test
  void aLongArrayThatIsCutOffSaysThatItWasWrittenInPart() {
    VirtualPlant plant =
        plant(
            Transport.SBUS_DATA,
            "tags = [ { name = t, address = R 0, length = 100, access = rw } ]");
    plant.slave("b").setRule((span, write) -> span.start() == 32 ? Verdict.REFUSE : Verdict.ACCEPT);
    List<Span> writes = plant.record("b", true);
    Integer[] values = IntStream.range(0, 100).boxed().toArray(Integer[]::new);
    Result result = plant.finish(plant.startWrite("b", plant.tag("b", "t"), values)).get(0);

    assertThat(result.quality()).isEqualTo(Quality.TIMEOUT);
    assertThat(result.cause()).startsWith("written in part");
    assertThat(writes).extracting(Span::toString).containsExactly("R 0..31");
  }

  @ParameterizedTest
  @MethodSource("io.pcdbridge.simulation.Transport#serialFramings")
  @EnumSource(names = "ETHER_SBUS_PIPELINED")
  void aBroadcastReachesEveryStationOnceAndEmptiesMemory(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant.read("b", 5);
    List<Span> writes = plant.record("b", true);

    var call =
        plant
            .channel()
            .call(
                plant.broadcastWrite(),
                List.of(transport.word(5), new Integer[] {9}),
                VirtualPlant.PATIENCE);

    assertThat(plant.finish(call)).isEqualTo(Result.GOOD);
    assertThat(plant.get("a", 5)).isEqualTo(9);
    assertThat(writes).hasSize(1);
    assertThat(
            plant
                .finish(plant.live("b").read(List.of(plant.word("b", 5)), Duration.ofHours(1)))
                .get(0)
                .value())
        .isEqualTo(9);
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aStopFinishesTheWriteOnTheWireAndFailsTheRest(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant.slave("b").setDelay(Duration.ofMillis(100));
    var first = plant.startWrite("b", plant.word("b", 1), 1);
    var second = plant.startWrite("b", plant.word("b", 3), 1);
    plant.run(50);
    plant.finish(plant.engine.stop());

    assertThat(first.getNow(null)).containsExactly(Result.GOOD);
    assertThat(second.getNow(null).get(0).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.startWrite("b", plant.word("b", 3), 1)).isDone();
    assertThat(plant.get("b", 3)).isZero();
    assertThat(plant.link.closed).isTrue();
  }
}
