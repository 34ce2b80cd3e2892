package io.pcdbridge.sbus;

import static io.pcdbridge.sbus.SbusFixture.HEX;
import static io.pcdbridge.sbus.SbusFixture.SEQUENCE;
import static io.pcdbridge.sbus.SbusFixture.answer;
import static io.pcdbridge.sbus.SbusFixture.join;
import static io.pcdbridge.sbus.SbusFixture.protocol;
import static io.pcdbridge.sbus.SbusFixture.receive;
import static io.pcdbridge.sbus.SbusFixture.span;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Decoded.Kind;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Telegram;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever else is on the line, it never passes for the reply. */
class DecodingTest {
  private static final byte[] VALUE = HEX.parseHex("00 00 30 39");

  @ParameterizedTest
  @EnumSource
  void aReplyOfAnotherSizeIsNoAnswer(Mode mode) {
    byte[] two = data(mode, "00 00 00 00 00 00 00 05");
    assertThat(receive(read(mode, "R 0", 10), two)).isEmpty();
    assertThat(receive(read(mode, "R 0", 1), two)).isEmpty();
    assertThat(receive(read(mode, "F 0", 8), data(mode, "00 05"))).isEmpty();
    assertThat(skip(read(mode, "R 0", 1), two).kind()).isEqualTo(Kind.MALFORMED);
  }

  @ParameterizedTest
  @EnumSource
  void anAckAnswersNoReadAndDataNoWrite(Mode mode) {
    byte[] ack = framing(mode).acknowledgement(Acknowledgement.ACK, SEQUENCE);
    assertThat(receive(read(mode, "F 0", 16), ack)).isEmpty();
    for (String likeAnAck : List.of("00 00", "06 00", "06 00 00 00", "00 06 00 00")) {
      assertThat(skip(write(mode), data(mode, likeAnAck)).kind()).isEqualTo(Kind.MALFORMED);
      assertThat(receive(write(mode), data(mode, likeAnAck))).isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource
  void anEchoIsNoAnswerAndHidesNone(Mode mode) {
    // In parity mode the first has the size of its reply, and the write holds an ACK's bytes.
    for (Telegram<?> telegram : List.of(read(mode, "F 0", 40), read(mode, "R 0", 1), write(mode))) {
      byte[] echo = telegram.encode(SEQUENCE).bytes();
      byte[] reply = new SbusFixture(protocol(mode), 10).replyTo(telegram);
      assertThat(skip(telegram, echo))
          .extracting("kind", "length")
          .contains(Kind.FOREIGN, echo.length);
      assertThat(receive(telegram, singly(echo))).isEmpty();
      assertThat(receive(telegram, join(echo, reply))).containsInstanceOf(Outcome.Answer.class);
      assertThat(receive(telegram, singly(join(echo, reply))))
          .containsInstanceOf(Outcome.Answer.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aGlitchBeforeTheReplyCostsNothing(Mode mode) {
    for (String glitch : List.of("00", "FF", "00 FF")) {
      byte[] line = join(HEX.parseHex(glitch), framing(mode).data(VALUE, SEQUENCE));
      assertThat(answer(receive(read(mode, "R 0", 1), line))).containsExactly(12345);
      assertThat(answer(receive(read(mode, "R 0", 1), singly(line)))).containsExactly(12345);
    }
  }

  @ParameterizedTest
  @EnumSource
  void noFlippedBitPasses(Mode mode) {
    byte[] reply = data(mode, "00 B5 30 39 00 00 00 00");
    Telegram<int[]> read = read(mode, "R 0", 2);
    for (int bit = 0; bit < reply.length * 8; bit++) {
      byte[] damaged = reply.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(receive(read, damaged)).isEmpty();
    }
    reply[reply.length - 3] ^= 1;
    assertThat(skip(read, reply).kind()).isEqualTo(Kind.BAD_CHECKSUM);
  }

  @ParameterizedTest
  @EnumSource
  void spareBitsAreMasked(Mode mode) {
    assertThat(answer(receive(read(mode, "I 3", 10), data(mode, "0D FE"))))
        .containsExactly(1, 0, 1, 1, 0, 0, 0, 0, 0, 1);
  }

  @Property(tries = 400, seed = "2")
  void randomBytesNeverThrowNorGiveAWrongValue(@ForAll Mode mode, @ForAll long seed) {
    var random = new Random(seed);
    byte[] telling = HEX.parseHex("00 01 02 0F B5 C5 FF");
    byte[] noise = new byte[20 + random.nextInt(300)];
    random.nextBytes(noise);
    for (int i = 0; i < noise.length; i += 1 + random.nextInt(3)) {
      noise[i] = telling[random.nextInt(telling.length)];
    }
    assertThat(receive(write(mode), noise)).isEmpty();
    receive(read(mode, "R 0", 1), join(noise, framing(mode).data(VALUE, SEQUENCE)))
        .ifPresent(outcome -> assertThat(answer(Optional.of(outcome))).containsExactly(12345));
  }

  @ParameterizedTest
  @EnumSource(names = {"ETHER", "DATA"})
  void markedFramesAreFoundAfterNoise(Mode mode) {
    byte[] noise = new byte[300];
    new Random(3).nextBytes(noise);
    byte[] line = join(noise, framing(mode).data(VALUE, SEQUENCE));
    assertThat(answer(receive(read(mode, "R 0", 1), line))).containsExactly(12345);
  }

  @ParameterizedTest
  @CsvSource({
    "NAK, REQUEST, NAK",
    "PASSWORD, FORBIDDEN, password",
    "REDUCED_PROTOCOL, FORBIDDEN, reduced protocol",
    "PORT_IN_USE, FORBIDDEN, in use"
  })
  void aNakSaysWhy(Acknowledgement nak, Refusal refusal, String cause) {
    for (Mode mode : List.of(Mode.ETHER, Mode.DATA)) {
      var refused =
          (Outcome.Refused<?>)
              receive(read(mode, "R 0", 4), framing(mode).acknowledgement(nak, SEQUENCE))
                  .orElseThrow();
      assertThat(refused.refusal()).isEqualTo(refusal);
      assertThat(refused.cause()).contains(cause);
    }
  }

  @Test
  void anotherSequenceNumberIsForeignAsAWhole() {
    byte[] earlier = new EtherFraming().data(VALUE, SEQUENCE - 1);
    Decoded.Skip<?> skip = skip(read(Mode.ETHER, "R 0", 4), join(earlier, earlier));
    assertThat(skip.kind()).isEqualTo(Kind.FOREIGN);
    assertThat(skip.length()).isEqualTo(earlier.length);
  }

  @Test
  void inParityModeOnlySilenceMakesANakOfARead() {
    Telegram<int[]> read = read(Mode.PARITY, "R 0", 1);
    byte[] nak = HEX.parseHex("15 00");
    assertThat(read.decode(ByteBuffer.wrap(nak), 0)).isInstanceOf(Decoded.Incomplete.class);
    assertThat(receive(read, nak)).containsInstanceOf(Outcome.Refused.class);
    assertThat(answer(receive(read, singly(data(Mode.PARITY, "15 00 00 00")))))
        .containsExactly(0x15000000);
  }

  @Test
  void inParityModeAWrongCrcIsNamedFromItsFirstByte() {
    assertThat(skip(read(Mode.PARITY, "R 0", 1), HEX.parseHex("01 02 03 04 FF")).kind())
        .isEqualTo(Kind.BAD_CHECKSUM);
  }

  @Test
  void inParityModeAStrayZeroShiftsNoValue() {
    Telegram<int[]> read = read(Mode.PARITY, "R 0", 1);
    // One value in 256 has a CRC that ends in 00, and so still holds one byte to the left.
    for (int value = 1; value < 2000; value++) {
      byte[] reply = Crc.append(ByteBuffer.allocate(4).putInt(value).array());
      Optional<Outcome<int[]>> outcome = receive(read, join(new byte[1], reply));
      if (reply[5] == 0) {
        assertThat(outcome).isEmpty();
      } else {
        assertThat(answer(outcome)).containsExactly(value);
      }
    }
  }

  @Test
  void inParityModeARequestOfZerosIsToldFromAReplyOfZeros() {
    Telegram<int[]> read = SbusFixture.station(protocol(Mode.PARITY), 0).read(span("C 0", 1));
    assertThat(receive(read, singly(read.encode(0).bytes()))).isEmpty();
    assertThat(answer(receive(read, new byte[6]))).containsExactly(0);
  }

  @Test
  void theOtherReadingOfTheCrcIsNamed() {
    Protocol escaped = protocol(Mode.DATA, "crc-covers", "escaped");
    var bench = new SbusFixture(escaped, 10);
    bench.device(10).set(SbusAreas.REGISTERS, 0, 0xB5);
    Telegram<int[]> ours = read(Mode.DATA, "R 0", 1);
    assertThat(skip(ours, bench.replyTo(ours)).cause()).contains("`crc-covers = escaped`");
    assertThat(skip(bench.station(10).read(span("R 0", 1)), data(Mode.DATA, "00 00 00 B5")).cause())
        .contains("`crc-covers = unescaped`");

    Telegram<int[]> ignored = read(Mode.DATA, "R 181", 1);
    assertThat(bench.replyTo(ignored)).isEmpty();
    assertThat(ignored.meaning()).contains("`crc-covers = escaped`");
  }

  private static SbusFraming framing(Mode mode) {
    return SbusLine.usual(mode, 9600).framing();
  }

  private static byte[] data(Mode mode, String hex) {
    return framing(mode).data(HEX.parseHex(hex), SEQUENCE);
  }

  private static Telegram<int[]> read(Mode mode, String address, int count) {
    return SbusFixture.station(protocol(mode), 10).read(span(address, count));
  }

  private static Telegram<?> write(Mode mode) {
    return SbusFixture.station(protocol(mode), 10).write(span("R 1536", 1), new int[] {0x06000600});
  }

  private static Decoded.Skip<?> skip(Telegram<?> telegram, byte[] bytes) {
    return (Decoded.Skip<?>) telegram.decode(ByteBuffer.wrap(bytes), SEQUENCE);
  }

  private static byte[][] singly(byte[] bytes) {
    return IntStream.range(0, bytes.length)
        .mapToObj(i -> new byte[] {bytes[i]})
        .toArray(byte[][]::new);
  }
}
