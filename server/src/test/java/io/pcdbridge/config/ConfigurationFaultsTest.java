package io.pcdbridge.config;

import static io.pcdbridge.config.Configurations.channel;
import static io.pcdbridge.config.Configurations.device;
import static io.pcdbridge.config.Configurations.faults;
import static io.pcdbridge.config.Configurations.tag;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.pcdbridge.config.source.Fault;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationFaultsTest {
  private static final String WORD = "name = a, address = holding 0, ";

  @Test
  void anUnknownKeyIsKnownWithoutReadingTheMessage() {
    assertThat(faults(channel("buad = 1\ncolour = red\nstation = 1\nattempts = x")))
        .map(fault -> fault.unknownKey().orElse(null))
        .containsExactly(
            new Fault.UnknownKey("buad", true),
            new Fault.UnknownKey("colour", false),
            new Fault.UnknownKey("station", false),
            null);
  }

  static Stream<Arguments> singleFaults() {
    return Stream.of(
        arguments("chanels = []", "did you mean `channels`?"),
        arguments("server { prot = 1 }", "did you mean `port`?"),
        arguments("web = 8080", "`web` must be a block"),
        arguments("channels { name = a }", "must be a list of blocks"),
        arguments("format-version = 2, future = 1", "install a later release"),
        arguments(channel("attempts = 1.000"), "must be a whole number"),
        arguments(channel("baudrate = 9600"), "did you mean `baud`?"),
        arguments(channel("baud = 9600, Baud = 1200"), "`Baud` is given twice"),
        arguments(
            channel("colour = red"), "unknown key `colour`; choose from attempts, backup-link"),
        arguments(channel("station = 1"), "`station` belongs in a device"),
        arguments(channel("time-zone = Europe/Zurch"), "\"Europe/Zurich\""),
        arguments(channel("framing = rtu, in-flight = 2"), "no sequence number"),
        arguments(device("").replace("modbus", "modbsu"), "did you mean `modbus`?"),
        arguments(device("").replace("modbus", "bacnet"), "unknown protocol `bacnet`; choose"),
        arguments(channel("framing = rtu").replace("tcp:", "tpc:"), "is not a link"),
        arguments(channel("").replace(":502", ""), "add the port"),
        arguments(serial("a", "COM3").replace("serial:", ""), "write serial:COM3"),
        arguments(device("").replace("station", "unit"), "`unit`; did you mean `station`?"),
        arguments(device("").replace("station", "slave-id"), "`slave-id`; did you mean `station`?"),
        arguments(channel("").replace("link", "lnk"), "did you mean `link`?"),
        arguments(channel("").replace("\"", ""), "write \"tcp://192.0.2.1:502\""),
        arguments(channel("") + channel(""), "the channel name `line` is used twice"),
        arguments(device("") + device("").replace("line", "b"), "device name `meter` is used"),
        arguments(serial("a", "COM3") + serial("b", "com3"), "serial port COM3 is used twice"),
        arguments(devices("name = a, station = 1", "name = b, station = 01"), "1 is used twice"),
        arguments(devices("name = a, station = 1", "name = b, station = x"), "`station` must be"),
        arguments(devices("name = a, station = 1", "name = b, staton = 2"), "mean `station`?"),
        arguments(device("").replace("meter", "a.b"), "write `a-b`"),
        arguments(device("").replace("meter", "\"a@b\""), "write `a-b`"),
        arguments(device("").replace("meter", "x".repeat(129)), "1 to 128 characters"),
        arguments(tag("address = coil 0"), "`name` is missing"),
        arguments(tag("name = a"), "`address` is missing"),
        arguments(tag("name = a, adress = coil 0"), "did you mean `address`?"),
        arguments(tag("name = [a], address = coil 0"), "`name` must be a single value"),
        arguments(tag("name = a..b, address = coil 0"), "remove the spare dot"),
        arguments(tag("name = a., address = coil 0"), "remove the spare dot"),
        arguments(tag("name = \"a\\u001b\", address = coil 0"), "`a?` holds a tab or another"),
        arguments(tag("name = _status.Mine, address = coil 0"), "the server's own"),
        arguments(tag("name = _modbus, address = coil 0"), "the server's own"),
        arguments(tag(WORD + "}, { name = a, address = coil 0"), "has a tag `a` already"),
        arguments(tag("name = a, address = input 0, access = rw"), "input 0 is an input"),
        arguments(
            tag("name = a, address = holding 65535, type = int32"), "last one is holding 65535"),
        arguments(tag("name = a, address = coil 0, type = int16"), "is one bit"),
        arguments(tag("name = a, address = coil 0, scale = 2"), "`scale` is for numbers"),
        arguments(tag("name = a, address = holding 0.1, length = 2"), "cannot be an array"),
        arguments(tag(WORD + "type = real, invalid = 0x80000000"), "`type` must be one of"),
        arguments(tag(WORD + "type = string"), "needs its `length`"),
        arguments(tag(WORD + "type = string, length = 251"), "split it"),
        arguments(tag(WORD + "length = 65537"), "from 1 to 65536"),
        arguments(tag(WORD + "min = 2, max = 1"), "`min` lies above `max`"),
        arguments(tag(WORD + "scale = 0"), "`scale` cannot be 0"),
        arguments(tag(WORD + "scale = 1e999999999"), "`scale` must be a number"),
        arguments(tag(WORD + "invalid = 0x10000"), "no raw value of uint16"),
        arguments(device("max-words = 1, tags = [{ " + WORD + "type = int32 }]"), "raise the"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("singleFaults")
  void oneSlipGivesOneFault(String hocon, String message) {
    assertThat(faults(hocon)).singleElement().asString().contains(message);
  }

  @Test
  void allFaultsComeAtOnceInTheOrderOfTheirLines() {
    String hocon =
        """
        server { port = many }
        channels = [
          { name = a, protocol = modbus, link = tcp://192.0.2.1:502
            buad = 9600
            devices = [
              { station = 1, tags = [
                { name = a, address = input 0
                  access = rw }
                { name = b, address = 7, min = low }
              ] } ] } ]
        """;
    assertThat(faults(hocon)).extracting(Fault::line).containsExactly(1, 3, 4, 6, 8, 9, 9);
  }

  @Test
  void aFaultInASharedListIsReportedOnce() {
    String shared = "name = %s, station = %d, tags = ${common}";
    assertThat(
            faults(
                "common = [{ name = a }]\n"
                    + devices(shared.formatted("a", 1), shared.formatted("b", 2))))
        .hasSize(1);
  }

  @Test
  void readingStopsAfterAThousandFaults() {
    List<Fault> faults = faults(device("tags = [" + "{ name = a }\n".repeat(2000) + "]"));
    assertThat(faults).hasSize(1001).last().asString().endsWith("stopped after 1000 faults");
  }

  private static String devices(String first, String second) {
    return channel("devices = [{ " + first + " }, { " + second + " }]");
  }

  private static String serial(String name, String port) {
    return "channels += { name = %s, protocol = modbus, link = \"serial:%s\" }\n"
        .formatted(name, port);
  }
}
