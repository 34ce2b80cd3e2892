package io.pcdbridge.sbus;

import static io.pcdbridge.sbus.SbusFixture.HEX;
import static io.pcdbridge.sbus.SbusFixture.answer;
import static io.pcdbridge.sbus.SbusFixture.protocol;
import static io.pcdbridge.sbus.SbusFixture.receive;
import static io.pcdbridge.sbus.SbusFixture.span;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RoundTripTest {
  private static final byte[] AWKWARD = HEX.parseHex("00 00 01 06 15 B5 C5 FF");

  @Test
  void theManualsExampleIsOnTheWire() {
    Telegram<?> write =
        SbusFixture.station(protocol(Mode.DATA), 10).write(span("R 100", 1), new int[] {12345});
    assertThat(HEX.formatHex(write.encode(0).bytes()))
        .isEqualTo("B5 00 0A 0E 05 00 64 00 00 30 39 C5 01 F8");
    assertThat(write.meaning()).isEqualTo("station 10: write R 100");
  }

  @Test
  void theCrcIsXmodem() {
    assertThat(Crc.of(HEX.parseHex("31 32 33 34 35 36 37 38 39"))).isEqualTo(0x31C3);
  }

  @Test
  void theDriverIsFound() {
    assertThat(ServiceLoader.load(Driver.class)).extracting(Driver::name).contains("sbus");
  }

  @Property(tries = 300, seed = "1")
  void whatIsWrittenIsReadAtEverySplit(@ForAll Mode mode, @ForAll long seed) {
    var random = new Random(seed);
    int number = List.of(0, 6, 0x15, 0xB5, 0xC5, 254).get(random.nextInt(6));
    Protocol protocol =
        mode == Mode.DATA && random.nextBoolean()
            ? protocol(mode, "crc-covers", "escaped")
            : protocol(mode);
    var bench = new SbusFixture(protocol, number);
    PolledStation station = bench.station(number);
    String first = List.of("R 0", "T 0", "C 0", "F 0", "O 0", "DB 181.0").get(random.nextInt(6));
    Area area = span(first, 1).area();
    int count = 1 + random.nextInt(station.maxWrite(area));
    var span = new Span(area, random.nextInt(area.size() - count + 1), count);
    int[] cells = IntStream.range(0, count).map(i -> cell(area, random)).toArray();

    Telegram<?> write = station.write(span, cells);
    for (byte each : write.encode(SbusFixture.SEQUENCE).bytes()) {
      bench.toSlaves.accept(new byte[] {each});
    }
    assertThat(bench.replies).hasSize(1);
    assertThat(answer(receive(write, bench.replies.get(0)))).isEqualTo(true);
    assertThat(bench.device(number).get(span)).isEqualTo(cells);

    Telegram<int[]> read = station.read(span);
    byte[] reply = bench.replyTo(read);
    for (int split = 0; split < reply.length; split++) {
      byte[] head = Arrays.copyOf(reply, split);
      byte[] tail = Arrays.copyOfRange(reply, split, reply.length);
      assertThat(answer(receive(read, head, tail))).isEqualTo(cells);
    }
  }

  private static int cell(Area area, Random random) {
    if (area.holdsBits()) {
      return random.nextInt(2);
    }
    int word = 0;
    for (int i = 0; i < 4; i++) {
      word = word << 8 | AWKWARD[random.nextInt(AWKWARD.length)] & 0xFF;
    }
    return area.size() == SbusAreas.TIMERS.size() ? word & Integer.MAX_VALUE : word;
  }
}
