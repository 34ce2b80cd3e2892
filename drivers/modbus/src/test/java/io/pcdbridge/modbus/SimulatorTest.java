package io.pcdbridge.modbus;

import static io.pcdbridge.modbus.ModbusFixture.frame;
import static io.pcdbridge.modbus.ModbusFixture.refused;
import static io.pcdbridge.modbus.ModbusFixture.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.value.Unfit;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  @ParameterizedTest
  @EnumSource
  void everyVariableHasAValue(ModbusFraming framing) {
    var bench = new ModbusFixture(framing);
    PolledStation station = bench.station(1);
    for (Variable variable : station.variables()) {
      assertThat(variable.decode().apply(bench.answer(station.read(variable.span()))))
          .as(variable.name())
          .isInstanceOf(variable.type().javaClass());
    }
    assertThat(bench.device(station).requests()).isEqualTo(station.variables().size());
    assertThat(bench.variable(station, "ProductCode")).isEqualTo("simulated slave");
  }

  @ParameterizedTest
  @CsvSource({"modbus, BusMessages, 5, Unanswered, 2", "jbus, GoodFrames, 4, Broadcasts, 1"})
  void countersFollowTheDialect(String dialect, String frames, int seen, String quiet, int count) {
    var bench = new ModbusFixture("framing=ascii dialect=" + dialect);
    PolledStation station = bench.station(1);
    bench
        .device(station)
        .setRule(
            (span, write) ->
                span.start() == 9
                    ? SimulatedDevice.Verdict.IGNORE
                    : SimulatedDevice.Verdict.ACCEPT);
    byte[] damaged = request(station.probe());
    damaged[6] ^= 1;
    bench.send(damaged);
    bench.send(request(bench.broadcast("holding 0", 1)));
    bench.send(frame(ModbusFraming.ASCII, 1, "03 0009 0001"));
    bench.send(frame(ModbusFraming.ASCII, 1, "03 0000 0000"));
    assertThat(bench.variable(station, frames)).isEqualTo(seen);
    assertThat(bench.variable(station, quiet)).isEqualTo(count);
    assertThat(bench.variable(station, "CrcErrors")).isEqualTo(1);
    assertThat(bench.variable(station, "Exceptions")).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "modbus, REFUSE, REQUEST",
    "modbus, UNSUPPORTED, UNSUPPORTED",
    "modbus, FAIL, FAULT",
    "jbus, FAIL, FAULT",
    "modbus, IGNORE,"
  })
  void aRefusedWriteChangesNothing(
      String dialect, SimulatedDevice.Verdict verdict, Refusal expected) {
    var bench = new ModbusFixture("dialect=" + dialect);
    PolledStation station = bench.station(1);
    bench.device(station).setRule((span, write) -> verdict);
    Span span = bench.span("holding 0", 1);
    Outcome<?> outcome = bench.exchange(station.write(span, new int[] {7}));
    assertThat(outcome == null ? null : refused(outcome).refusal()).isEqualTo(expected);
    assertThat(bench.device(station).get(span)).containsExactly(0);
  }

  @ParameterizedTest
  @CsvSource({
    "03 0000 007E, 83 03", "01 0000 07D1, 81 03", "04 FFFF 0002, 84 02", "05 0000 1234, 85 03",
    "10 0000 0002 02 0001, 90 03", "0D 0102, 8D 01", "08 0004 0000, 88 01",
        "08 0000 A537, 08 0000 A537"
  })
  void requestsThatOurMasterNeverSends(String question, String reply) {
    for (ModbusFraming framing : ModbusFraming.values()) {
      var bench = new ModbusFixture(framing);
      bench.station(1);
      bench.send(frame(framing, 1, question));
      assertThat(bench.replies).containsExactly(frame(framing, 1, reply));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "register-write-function, 16, holding 0, 1",
    "register-write-function, 6, holding 0, 2",
    "coil-write-function, 15, coil 0, 1",
    "coil-write-function, 5, coil 0, 2"
  })
  void aMissingWriteFunctionNamesItsSetting(String key, int known, String address, int count) {
    var bench = new ModbusFixture("");
    PolledStation device = bench.station("station=1 " + key + "=" + known);
    Telegram<?> usual =
        new ModbusFixture("").station(1).write(bench.span(address, count), new int[count]);
    assertThat(refused(bench.exchange(usual)).cause()).contains("`" + key + " = " + known + "`");
    assertThat(bench.answer(device.write(bench.span(address, 1), new int[1]))).isEqualTo(true);
  }

  @Test
  void aMaskWriteLeavesTheOtherBits() {
    var bench = new ModbusFixture("mask-write=true");
    PolledStation station = bench.station(0);
    bench.device(station).set(DataTable.HOLDING.area, 4, 0x0F0F);
    bench.answer(station.writeBit(bench.protocol.address("holding 4.15"), true).orElseThrow());
    bench.answer(station.writeBit(bench.protocol.address("holding 4.0"), false).orElseThrow());
    assertThat(bench.answer(station.read(bench.span("holding 4", 1)))).containsExactly(0x8F0E);
  }

  @Test
  void aReplyWaitsForTheDelay() {
    var bench = new ModbusFixture(ModbusFraming.RTU);
    PolledStation station = bench.station(1);
    bench.device(station).setDelay(Duration.ofMillis(450));
    bench.send(request(station.probe()));
    bench.loop.advance(Duration.ofMillis(449));
    assertThat(bench.replies).isEmpty();
    bench.loop.advance(Duration.ofMillis(1));
    assertThat(bench.replies).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"TCP, 300", "RTU, 0", "ASCII, 0"})
  void halfAWriteIsForgotten(ModbusFraming framing, int pauseMillis) {
    var bench = new ModbusFixture(framing);
    PolledStation station = bench.station(1);
    byte[] write =
        request(station.write(bench.span("holding 0", 20), IntStream.range(1, 21).toArray()));
    for (int length = 1; length < write.length; length++) {
      bench.send(Arrays.copyOf(write, length));
      bench.loop.advance(Duration.ofMillis(pauseMillis));
      assertThat(bench.answer(station.read(bench.span("holding 0", 1)))).containsExactly(0);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"framing=rtu", "framing=ascii", "gateway.baud=9600"})
  void aBroadcastReachesAllAndNoneAnswers(String channel) {
    var bench = new ModbusFixture(channel);
    List<PolledStation> stations = List.of(bench.station(1), bench.station(2));
    Telegram<?> broadcast = bench.broadcast("40006", -1, 2);
    assertThat(broadcast.expectsReply()).isFalse();
    assertThat(broadcast.meaning()).isEqualTo("all stations: write holding 5..6");
    assertThat(broadcast.timing().timeout()).isEqualTo(200_000_000);
    assertThat(bench.exchange(broadcast)).isNull();
    assertThat(stations)
        .allSatisfy(
            station ->
                assertThat(bench.device(station).get(bench.span("holding 5", 2)))
                    .containsExactly(65535, 2));
  }

  @ParameterizedTest
  @CsvSource({
    "framing=tcp, holding 0, 1, 1, NOT_ENABLED",
    "gateway.station=0, holding 0, 1, 1, NOT_ENABLED",
    "framing=rtu, holding 0, 1, 65536, RANGE",
    "framing=rtu, holding 0, 1, -32769, RANGE",
    "framing=rtu, coil 0, 1, 2, RANGE",
    "framing=rtu, input 0, 1, 1, RANGE",
    "framing=rtu, holding 0.1, 1, 1, RANGE",
    "framing=rtu, 7, 1, 1, RANGE",
    "framing=rtu, holding 0, 0, 1, RANGE",
    "framing=rtu, holding 0, 124, 1, RANGE",
    "framing=rtu, holding 65535, 2, 1, RANGE"
  })
  void anUnfitBroadcastIsNotSent(
      String channel, String address, int count, int value, Unfit.Reason reason) {
    Integer[] values = Collections.nCopies(count, value).toArray(Integer[]::new);
    assertThatThrownBy(() -> new ModbusFixture(channel).broadcast(address, values))
        .isInstanceOfSatisfying(Unfit.class, unfit -> assertThat(unfit.reason()).isEqualTo(reason));
  }
}
