package io.pcdbridge.modbus;

import static io.pcdbridge.core.driver.Decoded.Kind.BAD_CHECKSUM;
import static io.pcdbridge.core.driver.Decoded.Kind.FOREIGN;
import static io.pcdbridge.core.driver.Decoded.Kind.MALFORMED;
import static io.pcdbridge.modbus.ModbusFixture.frame;
import static io.pcdbridge.modbus.ModbusFixture.hex;
import static io.pcdbridge.modbus.ModbusFixture.refused;
import static io.pcdbridge.modbus.ModbusFixture.value;
import static io.pcdbridge.modbus.ReplyFeeder.joined;
import static io.pcdbridge.modbus.ReplyFeeder.pieces;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrongRepliesTest {
  private static final String REPLY = "03 04 006F 00DE";

  private static Telegram<int[]> read(ModbusFraming framing, int count) {
    return new ModbusFixture(framing).station(1).read(new Span(DataTable.HOLDING.area, 0, count));
  }

  @ParameterizedTest
  @EnumSource
  void aShortOrLongReplyWithAGoodChecksumIsMalformed(ModbusFraming framing) {
    var tooShort = ReplyFeeder.of(read(framing, 10), frame(framing, 1, "03 02 006F"));
    assertThat(tooShort.atLast()).isNull();
    assertThat(tooShort.kinds()).containsExactly(MALFORMED);
    assertThat(tooShort.skips.get(0).cause())
        .contains("too short: 2 bytes", "holding 0..9 takes 20", "max-words");
    assertThat(ReplyFeeder.of(read(framing, 1), frame(framing, 1, REPLY)).kinds())
        .containsExactly(MALFORMED);
  }

  @ParameterizedTest
  @CsvSource({
    "TCP, 03 04 006F",
    "TCP, 03 02 006F 00DE",
    "TCP, 03",
    "TCP, 83",
    "TCP, 83 02 00",
    "ASCII, 03 04 006F",
    "ASCII, 03 05 006F 00DE"
  })
  void theByteCountMustMatchTheRealLength(ModbusFraming framing, String pdu) {
    assertThat(ReplyFeeder.of(read(framing, 2), frame(framing, 1, pdu)).kinds())
        .containsExactly(MALFORMED);
  }

  @Test
  void anRtuReplyThatEndsBeforeItsByteCountIsRefusedOnceNothingFollows() {
    var reception =
        ReplyFeeder.of(read(ModbusFraming.RTU, 10), frame(ModbusFraming.RTU, 1, "03 14 006F"));
    assertThat(reception.outcome).isNull();
    assertThat(refused(reception.ifNoMore).cause()).contains("too short");
  }

  @Test
  void dataThatLooksLikeAFrameIsData() {
    byte[] exception = frame(ModbusFraming.RTU, 1, "83 02");
    byte[] reply = ModbusFraming.RTU.wrap(new Adu(0, 1, joined(hex("03 06 00"), exception)));
    assertThat(value(ReplyFeeder.of(read(ModbusFraming.RTU, 3), pieces(reply, 1)).outcome))
        .containsExactly(0x0001, 0x8302, 0xC0F1);

    byte[] neighbours =
        ModbusFraming.RTU.wrap(
            new Adu(0, 2, joined(hex("03 0A 00"), frame(ModbusFraming.RTU, 1, REPLY))));
    var reception = ReplyFeeder.of(read(ModbusFraming.RTU, 2), pieces(neighbours, 1));
    assertThat(reception.atLast()).isNull();
    assertThat(reception.kinds()).containsExactly(FOREIGN);
  }

  @ParameterizedTest
  @EnumSource(names = {"RTU", "ASCII"})
  void noDamagedBitChangesAValue(ModbusFraming framing) {
    byte[] reply = frame(framing, 1, REPLY);
    for (int bit = 0; bit < 8 * reply.length; bit++) {
      byte[] damaged = reply.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      boolean onlyLetterCase =
          framing == ModbusFraming.ASCII && reply[bit / 8] >= 'A' && bit % 8 == 5;
      assertThat(ReplyFeeder.of(read(framing, 2), damaged).atLast() != null)
          .isEqualTo(onlyLetterCase);
      assertThat(value(ReplyFeeder.of(read(framing, 2), damaged, reply).atLast()))
          .containsExactly(111, 222);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"RTU", "ASCII"})
  void aWrongChecksumIsNamedOnce(ModbusFraming framing) {
    byte[] reply = frame(framing, 1, REPLY);
    reply[framing == ModbusFraming.RTU ? 4 : 7] ^= 1;
    assertThat(ReplyFeeder.of(read(framing, 2), reply).kinds()).containsOnlyOnce(BAD_CHECKSUM);
  }

  @ParameterizedTest
  @ValueSource(strings = {"00", "FF", "00 FF", "FF FF 00", "01", "01 03", "FF 01 F0"})
  void strayBytesBeforeAReplyCostNoTimeout(String noise) {
    var bench = new ModbusFixture(ModbusFraming.RTU);
    for (int station = 1; station <= 247; station++) {
      Telegram<int[]> read = bench.station(station).read(bench.span("holding 0", 2));
      byte[] bytes = joined(hex(noise), frame(ModbusFraming.RTU, station, REPLY));
      assertThat(value(ReplyFeeder.of(read, pieces(bytes, 1)).outcome)).containsExactly(111, 222);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anotherStationOrFunctionIsNotTheReply(ModbusFraming framing) {
    var reception =
        ReplyFeeder.of(
            read(framing, 2),
            frame(framing, 2, REPLY),
            frame(framing, 1, "04 04 0001 0002"),
            frame(framing, 1, "84 02"));
    assertThat(reception.atLast()).isNull();
    assertThat(reception.kinds())
        .hasSize(3)
        .containsOnly(framing == ModbusFraming.TCP ? MALFORMED : FOREIGN);
    assertThat(reception.skips.get(0).cause()).contains("station 2 answered");
  }

  @Test
  void anotherTransactionIsSkippedWholeWhereverTheStreamIsSplit() {
    byte[] other =
        ModbusFraming.TCP.wrap(new Adu(ModbusFixture.SEQUENCE - 1, 1, hex("03 04 0001 0002")));
    byte[] stream = joined(other, frame(ModbusFraming.TCP, 1, REPLY));
    for (int size = 1; size <= stream.length; size++) {
      var reception = ReplyFeeder.of(read(ModbusFraming.TCP, 2), pieces(stream, size));
      assertThat(reception.kinds()).containsExactly(FOREIGN);
      assertThat(reception.skips.get(0).length()).isEqualTo(other.length);
      assertThat(value(reception.outcome)).containsExactly(111, 222);
    }
  }

  @Test
  void rtuBytesOnModbusTcpNameTheFraming() {
    var reception = ReplyFeeder.of(read(ModbusFraming.TCP, 2), frame(ModbusFraming.RTU, 1, REPLY));
    assertThat(reception.skips.get(0).cause()).contains("framing = rtu");
  }

  @ParameterizedTest
  @EnumSource
  void anAcknowledgementMustRepeatTheWrite(ModbusFraming framing) {
    var bench = new ModbusFixture(framing);
    PolledStation station = bench.station("station=1 mask-write=true");
    Map<Telegram<?>, List<String>> wrong =
        Map.of(
            station.write(bench.span("coil 1", 1), new int[] {1}),
                List.of("05 0001 0000", "05 0002 FF00"),
            station.write(bench.span("holding 1", 1), new int[] {7}),
                List.of("06 0001 0008", "06 0101 0007"),
            station.write(bench.span("coil 1", 2), new int[2]),
                List.of("0F 0001 0001", "0F 0000 0002"),
            station.write(bench.span("holding 1", 2), new int[2]),
                List.of("10 0001 0001", "10 0002 0002"),
            station.writeBit(bench.protocol.address("holding 1.0"), true).orElseThrow(),
                List.of("16 0001 FFFE 0000"));
    wrong.forEach(
        (write, pdus) ->
            pdus.forEach(
                pdu ->
                    assertThat(ReplyFeeder.of(write, frame(framing, 1, pdu)).kinds())
                        .as(pdu)
                        .containsExactly(MALFORMED)));
  }

  @ParameterizedTest
  @CsvSource({
    "CRC_ERRORS, 08 000B 0001",
    "EVENT_LOG, 0C 02 0000",
    "SLAVE_ID, 11 00",
    "IDENTIFICATION, 2B 0D 01 01 00 00 00",
    "IDENTIFICATION, 2B 0E 01 01 00 00 01 0009 41"
  })
  void anInquiryChecksItsReply(DiagnosticQuery inquiry, String pdu) {
    Telegram<int[]> telegram = new ModbusFixture(ModbusFraming.TCP).station(1).read(inquiry.span);
    assertThat(ReplyFeeder.of(telegram, frame(ModbusFraming.TCP, 1, pdu)).kinds())
        .containsExactly(MALFORMED);
  }

  @ParameterizedTest
  @CsvSource({
    "01, UNSUPPORTED, UNSUPPORTED",
    "02, REQUEST, REQUEST",
    "03, REQUEST, REQUEST",
    "04, FAULT, BUSY",
    "05, UNDECIDED, UNDECIDED",
    "06, BUSY, BUSY",
    "07, FAULT, FAULT",
    "08, FAULT, FAULT",
    "09, FAULT, REQUEST",
    "0A, UNREACHABLE, UNREACHABLE",
    "0B, UNREACHABLE, UNREACHABLE",
    "00, FAULT, FAULT",
    "FF, FAULT, FAULT"
  })
  void exceptions(String code, Refusal modbus, Refusal jbus) {
    byte[] reply = frame(ModbusFraming.RTU, 1, "83" + code);
    Outcome.Refused<?> refused = refused(ReplyFeeder.of(read(ModbusFraming.RTU, 1), reply).outcome);
    assertThat(refused.refusal()).isEqualTo(modbus);
    assertThat(refused.cause()).startsWith("exception " + code.replaceAll("0(\\d)", "$1") + ", ");
    Telegram<?> probe = new ModbusFixture("framing=rtu dialect=jbus").station(1).probe();
    assertThat(refused(ReplyFeeder.of(probe, reply).outcome).refusal()).isEqualTo(jbus);
  }

  @ParameterizedTest
  @ValueSource(strings = {"88 01", "88 02", "88 03"})
  void aRefusedSubFunctionIsUnsupported(String pdu) {
    Telegram<int[]> telegram =
        new ModbusFixture(ModbusFraming.RTU).station(1).read(DiagnosticQuery.NAKS.span);
    assertThat(
            refused(ReplyFeeder.of(telegram, frame(ModbusFraming.RTU, 1, pdu)).outcome).refusal())
        .isEqualTo(Refusal.UNSUPPORTED);
  }
}
