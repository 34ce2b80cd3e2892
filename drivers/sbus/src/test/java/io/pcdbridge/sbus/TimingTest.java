package io.pcdbridge.sbus;

import static io.pcdbridge.sbus.SbusFixture.protocol;
import static io.pcdbridge.sbus.SbusFixture.span;
import static io.pcdbridge.sbus.SbusFixture.station;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Frame;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TimingTest {
  private static final long MS = 1_000_000;

  @ParameterizedTest
  @CsvSource({
    "ETHER, 9600, 500, 0",
    "DATA, 110, 15000, 27",
    "DATA, 1200, 3000, 3",
    "DATA, 9600, 375, 1",
    "DATA, 14400, 375, 1",
    "DATA, 115200, 300, 1",
    "PARITY, 150, 9000, 20",
    "PARITY, 9600, 250, 1",
    "BREAK, 4800, 500, 2"
  })
  void defaultsAreTheManuals(Mode mode, int baud, int timeout, int turnaround) {
    Timing timing = probe(mode == Mode.ETHER ? protocol(mode) : protocol(mode, "baud", baud), 1);
    assertThat(timing.timeout()).isEqualTo(timeout * MS);
    assertThat(timing.gap()).isEqualTo(turnaround * MS);
  }

  @ParameterizedTest
  @CsvSource({"DATA, 90, 80", "PARITY, 77, 66", "BREAK, 110, 60"})
  void wireTimeCountsEveryBit(Mode mode, int requestBits, int replyBits) {
    Timing timing = probe(protocol(mode, "baud", 1000), 1);
    assertThat(timing.request()).isEqualTo(requestBits * MS);
    assertThat(timing.reply()).isEqualTo(replyBits * MS);
  }

  @Test
  void aDeviceServerHasWireTimeAndAWriteItsEscapes() {
    PolledStation station =
        station(protocol(Mode.DATA, "link", "tcp://127.0.0.1:4001", "baud", 1000), 10);
    Telegram<?> write = station.write(span("R 0", 1), new int[] {0xB5C5C500});
    assertThat(write.timing().request()).isEqualTo(160 * MS);
    assertThat(write.timing().reply()).isEqualTo(60 * MS);
  }

  @ParameterizedTest
  @EnumSource
  void aLongerReadCostsMore(Mode mode) {
    PolledStation station = station(protocol(mode), 10);
    assertThat(
            IntStream.rangeClosed(1, 32)
                .mapToObj(n -> station.read(span("R 118", n)).timing().cost())
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void keyingAddsToTurnaroundAndTimeout() {
    Timing data = probe(protocol(Mode.DATA, "rts-keying", true, "ts-delay", "20ms"), 1);
    assertThat(data.gap()).isEqualTo(11 * MS);
    assertThat(data.timeout()).isEqualTo((3 * (20 + 11) + 375) * MS);

    Protocol breaks = protocol(Mode.BREAK, "baud", 10000, "turnaround", "5ms", "break-length", 10);
    assertThat(probe(breaks, 1).timeout()).isEqualTo((3 * (5 + 10) + 250) * MS);
    assertThat(station(breaks, 1).probe().encode(0).start()).isEqualTo(new Frame.Start.Break(10));
  }

  @ParameterizedTest
  @CsvSource({
    "parity, 9600, 3, 1125",
    "data, 9600, 3, 1688",
    "data, 9600, 1, 750",
    "data, 4800, 2, 2250"
  })
  void aSubnetsTimeoutFollowsTheRule(String framing, int baud, int masters, int timeout) {
    var gateway = Map.of("station", 3, "framing", framing, "baud", baud, "masters", masters);
    for (Mode outer : List.of(Mode.ETHER, Mode.DATA)) {
      Protocol protocol = protocol(outer, "gateway", gateway);
      assertThat(probe(protocol, 4).timeout()).isEqualTo(timeout * MS);
      assertThat(probe(protocol, 3)).isEqualTo(probe(protocol(outer), 3));
      assertThat(station(protocol, 4).behindGateway()).isTrue();
      assertThat(station(protocol, 3).behindGateway()).isFalse();
    }
  }

  @Test
  void aSubnetsWireTimeIsAdded() {
    Protocol protocol =
        protocol(Mode.DATA, "baud", 10000, "gateway", Map.of("station", 3, "baud", 1000));
    assertThat(probe(protocol, 4).request()).isEqualTo((9 + 5 + 90) * MS);
    assertThat(probe(protocol, 4).reply()).isEqualTo((8 + 80) * MS);
  }

  @Test
  void aChannelsTimeoutCannotShortenASubnetsButADevicesCan() {
    var gateway = Map.of("station", 3, "timeout", "1s");
    Protocol brisk = protocol(Mode.ETHER, "timeout", "100ms", "gateway", gateway);
    assertThat(probe(brisk, 3).timeout()).isEqualTo(100 * MS);
    assertThat(probe(brisk, 4).timeout()).isEqualTo(2000 * MS);
    assertThat(probe(protocol(Mode.ETHER, "timeout", "5s", "gateway", gateway), 4).timeout())
        .isEqualTo(5000 * MS);
    var own = (PolledStation) brisk.station(SbusFixture.settings("station", 4, "timeout", "50ms"));
    assertThat(own.probe().timing().timeout()).isEqualTo(50 * MS);
  }

  private static Timing probe(Protocol protocol, int number) {
    return station(protocol, number).probe().timing();
  }
}
