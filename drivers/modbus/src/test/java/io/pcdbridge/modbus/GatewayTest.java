package io.pcdbridge.modbus;

import static io.pcdbridge.modbus.ModbusFixture.frame;
import static io.pcdbridge.modbus.ModbusFixture.refused;
import static io.pcdbridge.modbus.ModbusFixture.request;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class GatewayTest {
  private final ModbusFixture bench = new ModbusFixture("gateway.baud=4800 gateway.buffers=2");
  private final PolledStation unit = bench.station(1);
  private final PolledStation itself = bench.station(255);

  @Test
  void allButItsOwnUnitAreBehindIt() {
    assertThat(bench.protocol.gateway()).contains(new Gateway(2, null));
    assertThat(unit.behindGateway()).isTrue();
    assertThat(itself.behindGateway()).isFalse();
    bench.send(request(itself.probe()));
    assertThat(bench.replies).hasSize(1);
  }

  @Test
  void anExchangeTakesWhatThePlannerPredicts() {
    Telegram<int[]> read = unit.read(bench.span("holding 0", 125));
    bench.send(request(read));
    bench.loop.advance(Duration.ofNanos(read.timing().cost()).minusMillis(1));
    assertThat(bench.replies).isEmpty();
    bench.loop.advance(Duration.ofMillis(1));
    assertThat(bench.replies).hasSize(1);
  }

  @Test
  void aRequestBeyondItsBuffersIsTurnedAway() {
    for (int i = 0; i < 3; i++) {
      bench.send(request(unit.probe()));
    }
    bench.loop.advance(Duration.ofSeconds(1));
    byte[] answer = frame(ModbusFraming.TCP, 1, "03 02 0000");
    assertThat(bench.replies).containsExactly(frame(ModbusFraming.TCP, 1, "83 06"), answer, answer);
    assertThat(bench.device(unit).requests()).isEqualTo(2);
  }

  @Test
  void anAbsentUnitHasNoPath() {
    assertThat(refused(bench.exchange(new ModbusFixture("").station(9).probe())).cause())
        .startsWith("exception 0A");
  }

  @Test
  void aSilentUnitIsReportedWithinTheDerivedTimeout() {
    bench.device(unit).setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);

    bench.send(request(unit.probe()));
    bench.loop.advance(Duration.ofNanos(unit.probe().timing().timeout()));
    assertThat(bench.replies).containsExactly(frame(ModbusFraming.TCP, 1, "83 0B"));
  }
}
