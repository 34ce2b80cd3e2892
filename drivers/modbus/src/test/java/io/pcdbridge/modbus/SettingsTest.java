package io.pcdbridge.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.value.Unfit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "'', station=0",
    "'', station=255",
    "framing=rtu, station=247",
    "framing=ascii data-bits=7, station=1",
    "framing=rtu dialect=JBUS, station=255",
    "gateway.station=0, station=0"
  })
  void isAccepted(String channel, String device) {
    var bench = new ModbusFixture(channel);
    assertThat(bench.station(device).probe().expectsReply()).isTrue();
    assertThat(bench.faults).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', `station` is missing",
    "'', station=256, from 0 to 255",
    "framing=rtu, station=0, the broadcast",
    "framing=ascii, station=248, dialect = jbus",
    "gateway.baud=9600, station=0, add `station = 0` to its block",
    "link=serial:COM3 framing=tcp, station=1, needs a socket",
    "link=serial:COM3 data-bits=7, station=1, RTU needs 8",
    "gateway.data-bits=7, station=1, RTU needs 8",
    "framing=rtu gateway.baud=9600, station=1, leave the block out",
    "gateway.framing=tcp, station=1, 'rtu, ascii'",
    "timeout=0, station=1, above zero",
    "'', station=1 register-write-function=5, '6, 16 or auto'",
    "'', station=1 probe-address=7, ambiguous"
  })
  void isOneFault(String channel, String device, String message) {
    var bench = new ModbusFixture(channel);
    bench.station(device);
    assertThat(bench.faults).singleElement().asString().contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "serial:COM3, false, 247",
    "tcp://127.0.0.1:502, true, 255",
    "udp://127.0.0.1:502, true, 255"
  })
  void theLinkDecidesTheFraming(String link, boolean numbered, int lastStation) {
    Protocol protocol = new ModbusFixture("link=" + link).protocol;
    assertThat(protocol.numbered()).isEqualTo(numbered);
    assertThat(protocol.stationNumbers()).startsWith(1).endsWith(lastStation).doesNotContain(248);
  }

  /** A read of ten registers: 8 and 25 bytes in RTU, 17 and 51 in ASCII, 12 and 29 in TCP. */
  @ParameterizedTest
  @CsvSource({
    "framing=rtu, 3646, 8333, 3646, 26042",
    "framing=rtu dialect=jbus, 3125, 8333, 3125, 26042",
    "framing=rtu baud=19200 parity=even response-time=20ms, 2005, 4583, 20000, 14323",
    "framing=rtu baud=38400, 1750, 2083, 1750, 6510",
    "framing=ascii data-bits=7 parity=even, 0, 17708, 1000, 53125",
    "framing=tcp, 0, 1, 1000, 2",
    "gateway.baud=4800, 0, 23959, 7292, 52086"
  })
  void microsecondsOnTheWire(
      String channel, double gap, double request, double latency, double reply) {
    var bench = new ModbusFixture(channel);
    Timing timing = bench.station(1).read(bench.span("input 0", 10)).timing();
    assertThat(
            new double[] {
              timing.gap() / 1e3,
              timing.request() / 1e3,
              timing.latency() / 1e3,
              timing.reply() / 1e3
            })
        .containsExactly(new double[] {gap, request, latency, reply}, within(0.5));
  }

  @ParameterizedTest
  @CsvSource({
    "'', station=1, 1000",
    "timeout=300ms, station=1, 300",
    "timeout=300ms, station=1 timeout=2s, 2000",
    "gateway.baud=9600, station=1, 1500",
    "gateway.baud=9600, station=255, 1000",
    "gateway.timeout=200ms gateway.buffers=2, station=1, 700",
    "gateway.baud=9600 timeout=300ms, station=1, 300"
  })
  void timeouts(String channel, String device, long millis) {
    assertThat(new ModbusFixture(channel).station(device).probe().timing().timeout() / 1_000_000)
        .isEqualTo(millis);
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', holding 0, 1, 6",
    "'', '', holding 0, 2, 16",
    "'', '', coil 0, 1, 5",
    "'', '', coil 0, 2, 15",
    "'', register-write-function=16, holding 0, 1, 16",
    "'', register-write-function=16, coil 0, 1, 5",
    "coil-write-function=15, '', coil 0, 1, 15",
    "coil-write-function=15, coil-write-function=auto, coil 0, 1, 5"
  })
  void writeFunctions(String channel, String device, String address, int count, byte function) {
    var bench = new ModbusFixture(channel);
    Telegram<?> write =
        bench.station("station=1 " + device).write(bench.span(address, count), new int[count]);
    assertThat(ModbusFixture.request(write)[TcpFrames.HEADER]).isEqualTo(function);
  }

  @Test
  void whatADeviceCannotTakeIsNotSent() {
    var bench = new ModbusFixture("");
    PolledStation station = bench.station("station=1 register-write-function=6");
    assertThat(station.maxWrite(DataTable.HOLDING.area)).isEqualTo(1);
    assertThat(station.maxWrite(DataTable.COIL.area)).isEqualTo(1968);
    assertThat(station.writeBit(bench.protocol.address("holding 0.1"), true)).isEmpty();
    assertThatThrownBy(() -> station.write(bench.span("holding 0", 2), new int[2]))
        .isInstanceOf(Unfit.class);
    assertThatThrownBy(() -> station.write(bench.span("input 0", 1), new int[1]))
        .isInstanceOf(Unfit.class);
  }

  @Test
  void theProbeCanBeMoved() {
    assertThat(new ModbusFixture("").station("station=3 probe-address=30053").probe().meaning())
        .isEqualTo("station 3: read input 52");
  }

  @Test
  void equalKeysGiveEqualStationsAndVariables() {
    PolledStation station = new ModbusFixture("dialect=jbus").station(1);
    assertThat(new ModbusFixture("dialect=jbus").station(1)).isEqualTo(station);
    assertThat(new ModbusFixture("dialect=jbus").station(2).variables())
        .isEqualTo(station.variables());
    assertThat(station.variables())
        .extracting(Variable::name)
        .doesNotHaveDuplicates()
        .contains("_modbus.Broadcasts")
        .doesNotContain("_modbus.Unanswered");
  }

  @Test
  void onlyHarmlessFunctionsExist() {
    assertThat(FunctionCode.values())
        .extracting(function -> function.code)
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 15, 16, 17, 22, 43);
    assertThat(DiagnosticQuery.values())
        .extracting(inquiry -> inquiry.subFunction)
        .doesNotContain(1, 3, 4, 0x0A, 0x14);
  }
}
