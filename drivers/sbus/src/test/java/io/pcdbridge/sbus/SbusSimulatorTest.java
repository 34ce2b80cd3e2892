package io.pcdbridge.sbus;

import static io.pcdbridge.sbus.SbusFixture.HEX;
import static io.pcdbridge.sbus.SbusFixture.SEQUENCE;
import static io.pcdbridge.sbus.SbusFixture.answer;
import static io.pcdbridge.sbus.SbusFixture.call;
import static io.pcdbridge.sbus.SbusFixture.protocol;
import static io.pcdbridge.sbus.SbusFixture.span;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SbusSimulatorTest {
  private static final LocalDateTime SUNDAY = LocalDateTime.of(2027, 1, 3, 23, 59, 30);

  private final SbusFixture bench = new SbusFixture(protocol(Mode.ETHER), 10, 11);

  @Test
  void aPcdTellsAboutItself() {
    assertThat(bench.variable(10, "_pcd.CpuState")).isEqualTo("Run");
    assertThat(bench.variable(10, "_pcd.Model")).isEqualTo("D1M22");
    assertThat(bench.variable(10, "_pcd.Firmware")).isEqualTo("126");
    assertThat(bench.variable(10, "_pcd.Clock"))
        .isEqualTo(
            LocalDateTime.ofInstant(Instant.parse("2026-01-15T12:00:01Z"), ZoneId.systemDefault()));
    bench.device(10).set(SbusAreas.DISPLAY, 0, -7);
    assertThat(bench.variable(10, "_pcd.Display")).isEqualTo(-7);
    bench.device(10).set(SbusAreas.CLOCK, 0, 1, 1, 0x26, 0x02, 0x30, 0, 0, 0);
    assertThat(bench.variable(10, "_pcd.Clock")).isNull();
  }

  @ParameterizedTest
  @CsvSource({"C, ConditionalRun", "S, Stop", "H, Halt", "D, Disconnected", "X, Unknown"})
  void theCpuStateCanBeChanged(char letter, String state) {
    bench.device(10).set(SbusAreas.STATUS, 0, letter);
    assertThat(bench.variable(10, "_pcd.CpuState")).isEqualTo(state);
  }

  @Test
  void theClockRunsOnFromWhereItWasSet() {
    answer(bench.exchange(call(bench.station(10).methods(), "_pcd.SetClock", SUNDAY)));
    assertThat(bench.device(10).get(PcdClock.SPAN)).startsWith(0x53, 7, 0x27);
    bench.loop.advance(Duration.ofMinutes(1));
    assertThat((LocalDateTime) bench.variable(10, "_pcd.Clock")).isEqualTo(SUNDAY.plusMinutes(1));
  }

  @Test
  void anXobShowsAsAWrite() {
    List<String> writes = new ArrayList<>();
    bench.device(10).observe((span, cells, write) -> writes.add(span + " " + write));
    answer(bench.exchange(call(bench.station(10).methods(), "_pcd.TriggerXob", 18)));
    assertThat(writes).containsExactly("XOB 18 true");
  }

  @ParameterizedTest
  @EnumSource
  void theDevicesRuleAndDelayAreObeyed(Mode mode) {
    var line = new SbusFixture(protocol(mode), 10);
    Telegram<?> write = line.station(10).write(span("R 0", 1), new int[] {5});
    line.device(10).setRule((span, writes) -> Verdict.REFUSE);
    assertThat(line.exchange(write)).containsInstanceOf(Outcome.Refused.class);
    assertThat(line.exchange(line.station(10).probe())).containsInstanceOf(Outcome.Refused.class);
    line.device(10).setRule((span, writes) -> Verdict.UNSUPPORTED);
    assertThat(line.replyTo(write)).isEmpty();
    assertThat(line.device(10).get(span("R 0", 1))).containsExactly(0);
    assertThat(line.replyTo(line.station(12).probe())).isEmpty();

    line.device(10).setRule((span, writes) -> Verdict.ACCEPT);
    line.device(10).setDelay(Duration.ofSeconds(2));
    assertThat(line.replyTo(write)).isEmpty();
    line.loop.advance(Duration.ofSeconds(2));
    assertThat(line.replies).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0A 06 20 00 00",
        "0A 06 01 3F FF",
        "0A 06 00 00",
        "0A 0E 04 00 00 01 02 03",
        "0A 0E 00 00",
        "0A 0B 03 00 00 08 01",
        "0A 96 00 20 00 00 00",
        "0A 0C 01 01 26 13 01 00 00 00"
      })
  void anImpossibleRequestGetsANak(String body) {
    var pcd = new SimulatedPcd(new SimulatedDevice(), bench.loop);
    assertThat(pcd.serve(HEX.parseHex(body)).orElseThrow().acknowledgement())
        .isEqualTo(Acknowledgement.NAK);
  }

  @Property(tries = 200, seed = "4")
  void garbageAndHalfFramesAreForgotten(@ForAll Mode mode, @ForAll long seed) {
    var random = new Random(seed);
    var line = new SbusFixture(protocol(mode), 10);
    byte[] garbage = new byte[random.nextInt(300)];
    random.nextBytes(garbage);
    byte[] write = line.station(10).write(span("R 0", 32), new int[32]).encode(1).bytes();
    line.toSlaves.accept(
        SbusFixture.join(garbage, Arrays.copyOf(write, random.nextInt(write.length))));
    line.loop.advance(Duration.ofMillis(200));
    line.device(10).set(SbusAreas.REGISTERS, 0, 7);
    assertThat(answer(line.exchange(line.station(10).read(span("R 0", 1))))).containsExactly(7);
  }

  @Test
  void aBreakMayArriveAsAZero() {
    var line = new SbusFixture(protocol(Mode.BREAK), 10);
    line.toSlaves.accept(new byte[1]);
    assertThat(line.exchange(line.station(10).probe())).containsInstanceOf(Outcome.Answer.class);
  }

  @ParameterizedTest
  @EnumSource
  void broadcastsReachAGatewayAndItsSubnetUnanswered(Mode mode) {
    var plant = new SbusFixture(protocol(mode, "gateway", Map.of("station", 3)), 3, 4, 5);
    List<Method> methods = plant.protocol.methods();
    Telegram<?> write = call(methods, "BroadcastWrite", "f 7", new Integer[] {1, 0, 1});
    assertThat(write.expectsReply()).isFalse();
    assertThat(plant.replyTo(write)).isEmpty();
    assertThat(plant.replyTo(call(methods, "BroadcastSetClock", SUNDAY))).isEmpty();
    for (int station = 3; station <= 5; station++) {
      assertThat(plant.device(station).get(span("F 7", 3))).containsExactly(1, 0, 1);
      assertThat(PcdClock.decode(plant.device(station).get(PcdClock.SPAN))).isEqualTo(SUNDAY);
    }
  }

  @Test
  void aGatewayLosesWhatItCannotBufferAndIgnoresRetries() {
    var gateway = Map.of("station", 3, "baud", 4800, "buffers", 2);
    var plant = new SbusFixture(protocol(Mode.ETHER, "gateway", gateway), 4, 5, 6);
    for (int station : new int[] {4, 4, 5, 6}) {
      plant.toSlaves.accept(plant.station(station).probe().encode(station).bytes());
    }
    Telegram<?> own = plant.protocol.gateway().orElseThrow().probe();
    plant.toSlaves.accept(own.encode(SEQUENCE).bytes());
    assertThat(plant.replies).as("the gateway's own, at once").hasSize(1);

    // 2 ms of turnaround, and 17 characters at 4800 baud.
    plant.loop.advance(Duration.ofMillis(37));
    assertThat(plant.replies).hasSize(1);
    plant.loop.advance(Duration.ofMillis(1));
    assertThat(plant.replies).hasSize(2);
    plant.loop.advance(Duration.ofSeconds(10));
    assertThat(plant.replies).hasSize(3);
    assertThat(Stream.of(4, 5, 6).map(n -> plant.device(n).requests())).containsExactly(1L, 1L, 0L);
  }

  @Test
  void aDeadStationHoldsTheBufferForTheSubnetsTimeout() {
    var plant = new SbusFixture(protocol(Mode.ETHER, "gateway", Map.of("station", 3)), 4);
    byte[] dead = plant.station(9).probe().encode(1).bytes();
    plant.toSlaves.accept(dead);
    plant.loop.advance(Duration.ofMillis(370));
    assertThat(plant.exchange(plant.station(4).probe())).isEmpty();
    assertThat(plant.exchange(plant.station(9).probe())).isEmpty();
    assertThat(plant.exchange(plant.station(4).probe())).containsInstanceOf(Outcome.Answer.class);
  }
}
