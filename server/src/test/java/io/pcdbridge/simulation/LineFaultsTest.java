package io.pcdbridge.simulation;

import static io.pcdbridge.simulation.LineFaults.join;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What goes wrong with framing and timing in the field, on each way that can have the fault. */
class LineFaultsTest {

  private static final String DIRECT = "io.pcdbridge.simulation.Transport#direct";
  private static final String SERIAL = "io.pcdbridge.simulation.Transport#serialFramings";
  private static final long MILLI = 1_000_000;

  @RegisterExtension final EngineLog log = new EngineLog();

  /** A device that has answered its first probe, with 111 at address 0 and 222 at address 100. */
  private static VirtualPlant plant(Transport transport, String channelKeys) {
    VirtualPlant plant = VirtualPlant.of(transport, channelKeys, 2);
    plant.set("a", 0, 111);
    plant.set("a", 100, 222);
    plant.run(2000);
    return plant;
  }

  /**
   * In parity mode the two echoes are as long as a reply of four registers, and have a good CRC.
   */
  @ParameterizedTest
  @MethodSource(SERIAL)
  void theLateEchoOfABroadcastIsNoReply(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    var sent = new ByteArrayOutputStream();
    plant.link.onRequest =
        request -> {
          sent.writeBytes(request);
          return request;
        };
    plant.finish(
        plant
            .channel()
            .call(
                plant.broadcastWrite(),
                List.of(transport.word(50), new Integer[] {9}),
                VirtualPlant.PATIENCE));
    plant.link.onRequest =
        request -> {
          plant.link.onRequest = next -> next;
          plant.link.deliver(0, LineFaults.join(sent.toByteArray(), request));
          return null;
        };
    List<Tag> four = IntStream.range(0, 4).mapToObj(offset -> plant.word("a", offset)).toList();

    assertThat(plant.finish(plant.live("a").read(four, Duration.ZERO)))
        .extracting(Sample::value)
        .containsExactly(111, 0, 0, 0);
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aLateReplyIsNeverTakenForAnotherRequest(Transport transport) {
    for (int late : new int[] {310, 450, 595}) {
      VirtualPlant plant = plant(transport, "timeout = 300ms");
      List<Span> reads = plant.record("a", false);
      plant.link.onReply =
          reply ->
              plant.link.deliver(
                  reads.isEmpty() || reads.get(reads.size() - 1).start() == 0 ? late * MILLI : 0,
                  reply);
      var slow = plant.subscribe("a", 0, 500);
      var quick = plant.subscribe("a", 100, 100);
      plant.run(60_000);

      assertThat(quick.samples).extracting(Sample::value).contains(222).doesNotContain(111);
      assertThat(slow.samples).extracting(Sample::value).doesNotContain(222);
    }
  }

  @Test
  void aLateReplyIsNamedAsTheCause() {
    VirtualPlant plant = plant(Transport.MODBUS_RTU, "timeout = 300ms");
    plant.slave("a").setDelay(Duration.ofMillis(450));

    assertThat(plant.read("a", 0).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(plant.live("a").status().lastError()).contains("try a longer `timeout`");
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER_SBUS", "MODBUS_TCP", "MODBUS_UDP"})
  void theReplyToAnEarlierRequestIsDroppedAndCounted(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    List<byte[]> replies = new ArrayList<>();
    plant.link.onReply =
        reply -> {
          replies.forEach(earlier -> plant.link.deliver(0, earlier));
          plant.link.deliver(0, reply);
          replies.add(reply);
        };

    assertThat(plant.read("a", 0).value()).isEqualTo(111);
    assertThat(plant.read("a", 100).value()).isEqualTo(222);
    assertThat(plant.counters("a").strays()).isEqualTo(1);
    assertThat(plant.counters("a").retries()).isZero();
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA_OVER_UDP", "MODBUS_RTU_OVER_UDP"})
  void aDatagramThatArrivesTwiceAnswersOneRequest(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant.slave("a").setDelay(Duration.ofMillis(50));
    plant.link.onReply =
        reply -> {
          plant.link.deliver(0, reply);
          plant.link.duplicate(30 * MILLI, reply);
        };

    assertThat(plant.read("a", 0).value()).isEqualTo(111);
    assertThat(plant.read("a", 100).value()).isEqualTo(222);
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void anEchoIsNeitherAReplyNorAnAcknowledgement(Transport transport) {
    for (boolean declared : new boolean[] {true, false}) {
      VirtualPlant plant = VirtualPlant.of(transport, "echo = " + declared, 1);
      plant.link.echo = true;
      plant.set("a", 0, 111);

      assertThat(plant.write("a", 5, 7)).isEqualTo(Quality.GOOD);
      assertThat(plant.read("a", 0).value()).isEqualTo(111);
      assertThat(plant.counters("a").timeouts()).isZero();
      plant.silence("a");
      assertThat(plant.write("a", 5, 8)).isEqualTo(Quality.TIMEOUT);
      assertThat(log.lines().stream().anyMatch(line -> line.contains("set `echo = true`")))
          .isNotEqualTo(declared);
    }
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void anEchoJoinedToTheReplyIsSkipped(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 1);
    var request = new AtomicReference<byte[]>();
    plant.link.onRequest = bytes -> request.updateAndGet(before -> bytes);
    plant.link.onReply = reply -> plant.link.deliver(0, join(request.get(), reply));

    assertThat(plant.write("a", 5, 7)).isEqualTo(Quality.GOOD);
    assertThat(plant.read("a", 5).value()).isEqualTo(7);
    assertThat(plant.counters("a").timeouts()).isZero();
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void theVeryFirstWriteIsNotConfirmedByItsEcho(Transport transport) {
    VirtualPlant plant = VirtualPlant.of(transport, "", 1);
    plant.link.echo = true;
    plant.silence("a");

    assertThat(plant.write("a", 5, 7)).isIn(Quality.NO_COMMUNICATION, Quality.TIMEOUT);
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  @EnumSource(names = "MODBUS_TCP")
  void aReplyInBurstsIsOneGoodFrame(Transport transport) {
    for (int size : new int[] {32, 1}) {
      VirtualPlant plant = plant(transport, "baud = 38400");
      plant.link.onReply =
          reply -> plant.link.deliver(0, reply, size, size == 1 ? MILLI : 16 * MILLI);

      assertThat(readLongestBlock(plant)).allMatch(sample -> sample.quality() == Quality.GOOD);
      assertThat(plant.counters("a").retries()).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void noiseCostsAtMostOnePoll(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    var tag = plant.subscribe("a", 0, 1000);
    byte[] burst = new byte[300];
    new Random(1).nextBytes(burst);
    List<UnaryOperator<byte[]>> noises =
        List.of(
            reply -> join(new byte[1], reply),
            reply -> join(reply, new byte[1]),
            reply -> join(burst, reply));
    for (UnaryOperator<byte[]> noise : noises) {
      plant.run(3300);
      plant.link.deliver(0, new byte[] {0, -1});
      plant.link.onReply =
          reply -> {
            plant.link.onReply = next -> plant.link.deliver(0, next);
            plant.link.deliver(0, noise.apply(reply));
          };
    }
    plant.run(5000);

    assertThat(tag.samples).extracting(Sample::value).containsOnly(111);
    assertThat(plant.counters("a").timeouts()).isLessThanOrEqualTo(noises.size());
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void endlessBabbleGivesNoValueAndEndsWithIt(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    var tag = plant.subscribe("a", 0, 1000);
    plant.run(1000);
    plant.silence("a");
    var random = new Random(2);
    for (int i = 0; i < 3000; i++) {
      byte[] babble = new byte[9];
      random.nextBytes(babble);
      plant.link.deliver(0, babble);
      plant.run(10);
    }
    assertThat(tag.quality()).isEqualTo(Quality.NO_COMMUNICATION);
    plant.revive("a");
    plant.until(() -> tag.quality() == Quality.GOOD);

    assertThat(tag.samples).extracting(Sample::value).containsExactly(111, null, 111);
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_PARITY", "SBUS_BREAK"})
  void aStrayZeroBeforeAnUnmarkedReplyNeverShiftsItsData(Transport transport) {
    VirtualPlant plant = plant(transport, "attempts = 1");
    for (int value = 1; value <= 600; value++) {
      plant.set("a", 0, value);
      plant.link.onReply = reply -> plant.link.deliver(0, join(new byte[1], reply), 1, 0);
      assertThat(plant.read("a", 0).value()).isIn(value, null);
      plant.link.onReply = reply -> plant.link.deliver(0, reply);
      plant.until(() -> plant.live("a").status().online());
    }
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void timeOnTheWireIsAddedToTheTimeout(Transport transport) {
    VirtualPlant plant = plant(transport, "baud = 2400, timeout = 500ms");
    // Each of these bytes is escaped in S-Bus data mode, which doubles the reply.
    int[] words = new int[125];
    Arrays.fill(words, transport.sbus() ? 0xB5C5B5C5 : 0xB5C5);
    plant.set("a", 0, words);
    plant.slave("a").setDelay(Duration.ofMillis(450));
    plant.link.onReply = reply -> plant.link.deliver(0, reply, 8, 0);

    assertThat(readLongestBlock(plant)).extracting(Sample::value).containsOnly(words[0]);
    assertThat(plant.counters("a").timeouts()).isZero();
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aPauseSatisfiesATouchyMeter(Transport transport) {
    for (boolean paused : new boolean[] {false, true}) {
      VirtualPlant plant = plant(transport, paused ? "pause = 60ms" : "");
      var repliedAt = new AtomicLong();
      plant.slave("a").observe((span, cells, write) -> repliedAt.set(plant.loop.nanoTime()));
      plant
          .slave("b")
          .setRule(
              (span, write) ->
                  plant.loop.nanoTime() - repliedAt.get() < 50 * MILLI + wireTime(transport)
                      ? SimulatedDevice.Verdict.IGNORE
                      : SimulatedDevice.Verdict.ACCEPT);
      plant.read("a", 0);
      plant.read("b", 0);

      assertThat(plant.counters("b").timeouts()).isEqualTo(paused ? 0 : 1);
    }
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aSoundReplyThatIsTooShortIsRefused(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    PolledStation station = plant.live("a").config().polled();
    Area area = plant.word("a", 0).address().area();
    plant.link.onRequest =
        request -> {
          for (int sequence = 0; sequence < 50; sequence++) {
            if (Arrays.equals(
                request, station.read(new Span(area, 0, 10)).encode(sequence).bytes())) {
              return station.read(new Span(area, 0, 1)).encode(sequence).bytes();
            }
          }
          return request;
        };
    List<Span> reads = plant.record("a", false);
    List<Tag> tags = IntStream.range(0, 10).mapToObj(i -> plant.word("a", i)).toList();
    plant.set("a", 1, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    List<Sample> samples = plant.finish(plant.live("a").read(tags, Duration.ZERO));

    assertThat(reads).contains(new Span(area, 0, 1));
    for (int i = 1; i < 10; i++) {
      assertThat(samples.get(i).value()).isIn(i, null);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"SBUS_DATA", "SBUS_DATA_OVER_TCP", "ETHER_SBUS", "SBUS_PARITY"})
  void theFrameBytesTravelInStationAddressAndData(Transport transport) {
    var plant = new VirtualPlant(transport, "", "{ name = a, station = 181, raw-access = rw }");
    for (int value = 0xB5C5B400; value < 0xB5C5B600; value++) {
      assertThat(plant.write("a", 0xC5, value)).isEqualTo(Quality.GOOD);
      assertThat(plant.get("a", 0xC5)).isEqualTo(value);
      assertThat(plant.read("a", 0xC5).value()).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @MethodSource(SERIAL)
  void aDamagedReplyIsCountedOnceAndAskedForAgain(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant.link.onReply =
        reply -> {
          plant.link.onReply = next -> plant.link.deliver(0, next);
          reply[transport.framing.equals("ascii") ? 8 : 3] ^= 1;
          plant.link.deliver(0, reply);
        };

    assertThat(plant.read("a", 0).value()).isEqualTo(111);
    assertThat(plant.counters("a"))
        .extracting(Counters::crcErrors, Counters::retries)
        .containsExactly(1L, 1L);
  }

  @ParameterizedTest
  @MethodSource(DIRECT)
  void aReadIsSentThreeTimesAlike(Transport transport) {
    VirtualPlant plant = plant(transport, "");
    plant.read("a", 100);
    List<String> requests = new ArrayList<>();
    plant.link.onRequest =
        request -> {
          requests.add(HexFormat.of().formatHex(request));
          return null;
        };

    assertThat(plant.read("a", 100).quality()).isEqualTo(Quality.NO_COMMUNICATION);
    assertThat(requests).filteredOn(requests.get(0)::equals).hasSize(3);
  }

  /** What a reply and the next request add, as the slaves see it, to the silence between them. */
  private static long wireTime(Transport transport) {
    return transport.numbered() ? 0 : (transport.framing.equals("ascii") ? 30 : 10) * MILLI;
  }

  private static List<Sample> readLongestBlock(VirtualPlant plant) {
    List<Tag> tags =
        IntStream.range(0, plant.transport.sbus() ? 32 : 125)
            .mapToObj(i -> plant.word("a", i))
            .toList();
    return plant.finish(plant.live("a").read(tags, Duration.ZERO));
  }
}
