package io.pcdbridge.modbus;

import static io.pcdbridge.modbus.ModbusFixture.request;
import static io.pcdbridge.modbus.ModbusFixture.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FramingPropertiesTest {
  @Property(seed = "1", tries = 150)
  void whatIsWrittenIsReadBackInPiecesOfAnySize(
      @ForAll ModbusFraming framing, @ForAll boolean coils, @ForAll long seed) {
    var random = new Random(seed);
    var bench = new ModbusFixture(framing);
    PolledStation station = bench.station(1 + random.nextInt(247));
    Area area = (coils ? DataTable.COIL : DataTable.HOLDING).area;
    int count = random.nextBoolean() ? station.maxWrite(area) : 1 + random.nextInt(20);
    var span = new Span(area, random.nextBoolean() ? 65536 - count : random.nextInt(60000), count);
    int[] cells = random.ints(count, 0, 1 << area.cellBits()).toArray();
    int size = 1 + random.nextInt(32);

    Telegram<?> write = station.write(span, cells);
    Stream.of(ReplyFeeder.pieces(request(write), size)).forEach(bench::send);
    assertThat(bench.replies).hasSize(1);
    assertThat(value(ReplyFeeder.of(write, ReplyFeeder.pieces(bench.replies.get(0), size)).outcome))
        .isEqualTo(true);
    assertThat(bench.device(station).get(span)).isEqualTo(cells);

    Telegram<int[]> read = station.read(span);
    bench.send(request(read));
    var reception = ReplyFeeder.of(read, ReplyFeeder.pieces(bench.replies.get(1), size));
    assertThat(value(reception.outcome)).isEqualTo(cells);
    assertThat(reception.skips).isEmpty();
  }

  @Property(seed = "2", tries = 300)
  void randomBytesAreNoReply(@ForAll ModbusFraming framing, @ForAll long seed) {
    var random = new Random(seed);
    var reception =
        ReplyFeeder.of(
            anyTelegram(framing, random),
            ReplyFeeder.pieces(babble(random, 700), 1 + random.nextInt(99)));
    assertThat(reception.outcome).isNull();
  }

  @Property(seed = "3", tries = 1000)
  void anyContentInASoundFrameIsJudgedWithoutThrowing(
      @ForAll ModbusFraming framing, @ForAll DiagnosticQuery inquiry, @ForAll long seed) {
    var random = new Random(seed);
    PolledStation station = new ModbusFixture(framing).station(1);
    byte[] pdu = babble(random, 1 + random.nextInt(12));
    pdu[0] = (byte) inquiry.function.code;
    System.arraycopy(inquiry.pdu(), 0, pdu, 0, Math.min(pdu.length, inquiry.pdu().length));
    var reception =
        ReplyFeeder.of(
            station.read(inquiry.span), framing.wrap(new Adu(ModbusFixture.SEQUENCE, 1, pdu)));
    if (reception.outcome instanceof Outcome.Answer<int[]> answer) {
      assertThat(answer.value()).hasSize(inquiry.span.count());
      for (Variable variable : station.variables()) {
        Object value =
            variable.span().equals(inquiry.span) ? variable.decode().apply(answer.value()) : null;
        assertThat(value == null || variable.type().javaClass().isInstance(value)).isTrue();
      }
    }
  }

  @Property(seed = "4", tries = 200)
  void aSerialReplyIsFoundBehindNoise(@ForAll boolean ascii, @ForAll long seed) {
    var random = new Random(seed);
    ModbusFraming framing = ascii ? ModbusFraming.ASCII : ModbusFraming.RTU;
    var bench = new ModbusFixture(framing);
    byte[] bytes =
        ReplyFeeder.joined(
            babble(random, random.nextInt(300)),
            ModbusFixture.frame(framing, 1, "03 04 006F 00DE"));
    var reception =
        ReplyFeeder.of(
            bench.station(1).read(bench.span("holding 0", 2)),
            ReplyFeeder.pieces(bytes, 1 + random.nextInt(64)));
    assertThat(value(reception.atLast())).containsExactly(111, 222);
  }

  @Property(seed = "5", tries = 200)
  void theSlavesOutliveGarbage(@ForAll ModbusFraming framing, @ForAll long seed) {
    var random = new Random(seed);
    var bench = new ModbusFixture(framing);
    PolledStation station = bench.station(1);
    bench.send(framing.wrap(new Adu(0, 1, babble(random, 1 + random.nextInt(9)))));
    bench.send(babble(random, random.nextInt(600)));
    bench.loop.advance(Duration.ofSeconds(2));
    assertThat(bench.answer(station.read(bench.span("input 0", 1)))).containsExactly(0);
  }

  private static Telegram<?> anyTelegram(ModbusFraming framing, Random random) {
    PolledStation station = new ModbusFixture(framing).station(1);
    return switch (random.nextInt(3)) {
      case 0 ->
          station.read(
              new Span(DataTable.values()[random.nextInt(4)].area, 0, 1 + random.nextInt(125)));
      case 1 -> station.write(new Span(DataTable.HOLDING.area, 0, 1), new int[] {7});
      default ->
          station.read(
              DiagnosticQuery.values()[random.nextInt(DiagnosticQuery.values().length)].span);
    };
  }

  /** Random bytes, half of them such as frames are made of. */
  private static byte[] babble(Random random, int length) {
    byte[] likely = {0, 0, 1, 1, 2, 3, 6, 14, 16, 17, 43, (byte) 0x83, ':', 'A', '0', '\r', '\n'};
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] =
          random.nextBoolean() ? likely[random.nextInt(likely.length)] : (byte) random.nextInt();
    }
    return bytes;
  }
}
