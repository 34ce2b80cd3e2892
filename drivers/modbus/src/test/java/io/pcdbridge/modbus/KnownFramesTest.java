package io.pcdbridge.modbus;

import static io.pcdbridge.modbus.ModbusFixture.frame;
import static io.pcdbridge.modbus.ModbusFixture.hex;
import static io.pcdbridge.modbus.ModbusFixture.request;
import static io.pcdbridge.modbus.ModbusFixture.value;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import java.nio.charset.StandardCharsets;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bytes from the specification's examples and from Schneider's guide. */
class KnownFramesTest {
  private final ModbusFixture bench = new ModbusFixture(ModbusFraming.RTU);
  private final PolledStation station = bench.station("station=2 mask-write=true");

  @Test
  void theDriverIsFound() {
    assertThat(ServiceLoader.load(Driver.class)).extracting(Driver::name).containsExactly("modbus");
  }

  @Test
  void eventCounter() {
    Variable counter = ModbusFixture.find(station, "EventCounter");
    Telegram<int[]> telegram = station.read(counter.span());
    assertThat(request(telegram)).isEqualTo(hex("02 0B 41 17"));
    int[] cells = value(ReplyFeeder.of(telegram, hex("02 0B 00 00 00 00 A4 38")).outcome);
    assertThat(counter.decode().apply(cells)).isEqualTo(0);
    bench.send(hex("02 0B 41 17"));
    assertThat(bench.replies).containsExactly(hex("02 0B 00 00 00 00 A4 38"));
  }

  @Test
  void oneReadInEachFraming() {
    assertThat(read(ModbusFraming.RTU)).isEqualTo(hex("11 03 006B 0003 7687"));
    assertThat(read(ModbusFraming.TCP)).isEqualTo(hex("1234 0000 0006 11 03 006B 0003"));
    assertThat(read(ModbusFraming.ASCII))
        .asString(StandardCharsets.US_ASCII)
        .isEqualTo(":1103006B00037E\r\n");
  }

  private byte[] read(ModbusFraming framing) {
    return request(new ModbusFixture(framing).station(17).read(bench.span("40108", 3)));
  }

  @Test
  void reads() {
    assertThat(answer(station.read(bench.span("00020", 19)), "01 0013 0013", "01 03 CD6B05"))
        .containsExactly(1, 0, 1, 1, 0, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1, 0, 1, 0, 1);
    assertThat(answer(station.read(bench.span("40108", 3)), "03 006B 0003", "03 06 022B 0000 0064"))
        .containsExactly(555, 0, 100);
    assertThat(answer(station.read(bench.span("30009", 1)), "04 0008 0001", "04 02 FFFE"))
        .containsExactly(65534);
  }

  @Test
  void spareBitsOfTheLastByteAreIgnored() {
    assertThat(answer(station.read(bench.span("discrete 3", 3)), "02 0003 0003", "02 01 FA"))
        .containsExactly(0, 1, 0);
  }

  @Test
  void writes() {
    answer(station.write(bench.span("00173", 1), new int[] {1}), "05 00AC FF00", "05 00AC FF00");
    answer(station.write(bench.span("00173", 1), new int[] {0}), "05 00AC 0000", "05 00AC 0000");
    answer(station.write(bench.span("40002", 1), new int[] {3}), "06 0001 0003", "06 0001 0003");
    answer(
        station.write(bench.span("00020", 10), new int[] {1, 0, 1, 1, 0, 0, 1, 1, 1, 0}),
        "0F 0013 000A 02 CD01",
        "0F 0013 000A");
    answer(
        station.write(bench.span("40002", 2), new int[] {10, 258}),
        "10 0001 0002 04 000A 0102",
        "10 0001 0002");
  }

  @Test
  void maskWrites() {
    Address bit = bench.protocol.address("holding 4.15");
    answer(station.writeBit(bit, true).orElseThrow(), "16 0004 7FFF 8000", "16 0004 7FFF 8000");
    answer(station.writeBit(bit, false).orElseThrow(), "16 0004 7FFF 0000", "16 0004 7FFF 0000");
  }

  @ParameterizedTest
  @CsvSource({
    "ExceptionStatus, 07, 07 6D, 109",
    "DiagnosticRegister, 08 0002 0000, 08 0002 8001, 32769",
    "BusMessages, 08 000B 0000, 08 000B 0102, 258",
    "CrcErrors, 08 000C 0000, 08 000C 0001, 1",
    "Exceptions, 08 000D 0000, 08 000D 0002, 2",
    "SlaveMessages, 08 000E 0000, 08 000E 0003, 3",
    "Unanswered, 08 000F 0000, 08 000F 0004, 4",
    "Naks, 08 0010 0000, 08 0010 0005, 5",
    "BusyReplies, 08 0011 0000, 08 0011 0006, 6",
    "CharacterOverruns, 08 0012 0000, 08 0012 0007, 7",
    "Busy, 0B, 0B FFFF 0108, true",
    "EventCounter, 0B, 0B FFFF 0108, 264",
    "MessageCounter, 0C, 0C 08 0000 0108 0121 2000, 289",
    "EventLog, 0C, 0C 08 0000 0108 0121 2000, 20 00",
    "SlaveId, 11, 11 04 64 FF 01 E1, 100",
    "Running, 11, 11 04 64 FF 01 E1, true",
    "Running, 11, 11 02 64 00, false",
    "Running, 11, 11 03 41 42 FF, null",
    "Running, 11, 11 01 64, null",
    "SlaveReport, 11, 11 04 64 FF 01 E1, 64 FF 01 E1",
    "VendorName, 2B 0E 01 00, 2B 0E 01 01 00 00 03 0002 4142 0100 0203 563200, AB",
    "Revision, 2B 0E 01 00, 2B 0E 01 01 00 00 03 0002 4142 0100 0203 563200, V2",
    "Revision, 2B 0E 01 00, 2B 0E 01 01 FF 01 01 0002 4142, null"
  })
  void variables(String name, String question, String reply, String expected) {
    Variable variable = ModbusFixture.find(station, name);
    Object value = variable.decode().apply(answer(station.read(variable.span()), question, reply));
    assertThat(value instanceof byte[] bytes ? Bytes.hex(bytes) : String.valueOf(value))
        .isEqualTo(expected);
    assertThat(value == null || variable.type().javaClass().isInstance(value)).isTrue();
  }

  /** Checks the request's bytes, and that the reply is understood wherever it is split. */
  private <T> T answer(Telegram<T> telegram, String question, String reply) {
    assertThat(request(telegram)).isEqualTo(frame(ModbusFraming.RTU, 2, question));
    byte[] bytes = frame(ModbusFraming.RTU, 2, reply);
    T whole = value(ReplyFeeder.of(telegram, bytes).outcome);
    for (int size = 1; size < bytes.length; size++) {
      assertThat(value(ReplyFeeder.of(telegram, ReplyFeeder.pieces(bytes, size)).outcome))
          .isEqualTo(whole);
    }
    return whole;
  }
}
