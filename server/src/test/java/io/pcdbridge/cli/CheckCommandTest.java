package io.pcdbridge.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  @TempDir Path directory;

  @Test
  void everySpellingShowsItsWireAddressUnderItsRequest() {
    String plan =
        check(
                """
                link = "tcp://192.0.2.1:502", devices = [{ name = meter, station = 1, tags = [
                  { name = five, address = "30001" }
                  { name = six, address = "300001" }
                  { name = "Außen", address = input 0, type = float32 }
                  { name = bit, address = holding 7.15, access = rw }
                  { name = curve, address = holding 1000, length = 130 }
                ] }]
                """)
            .out();
    assertThat(plan.replaceAll(" \\(.* ms\\)", "").replaceAll(" +", " "))
        .contains(
            " read input 0..1\n input 0 uint16 r five\n input 0 uint16 r six\n input 0..1 float r Außen\n",
            " read holding 7\n holding 7.15 boolean rw bit\n",
            "for 4 requests",
            "is valid: 5 tags on 1 device and 1 channel")
        .containsOnlyOnce("holding 1000..1129 uint16[130] r curve");
  }

  @Test
  void aCertificateOfHttpsThatWouldStopTheStartGetsAWarning() throws IOException {
    Files.writeString(directory.resolve("web.pem"), "");
    Path file = directory.resolve("https.conf");
    Files.writeString(
        file,
        """
        web { tls = true, certificate = web.pem }
        channels = [{ name = line, protocol = modbus, link = "tcp://192.0.2.1:502" }]
        """);
    assertThat(CommandRun.ending(0, "check", file).err())
        .contains("warning: cannot use `web.certificate`", "web.pem");
  }

  @Test
  void whatIsNeverReadCostsNothing() {
    String line =
        """
        link = "tcp://192.0.2.1:502", devices = [
          { name = drive, station = 1, tags = [
            { name = Speed, address = holding 0, access = rw, write-address = holding 900 }
            { name = Command, address = holding 5000, access = w } ] }
          { name = spare, station = 2, enabled = false, tags = [{ name = T, address = input 0 }] } ]
        """;

    assertThat(check(line).out().replaceAll(" +", " "))
        .contains(
            "Device drive, station 1: 1 tag in 1 request",
            "; 1 write-only tag\n",
            "rw Speed (written at holding 900)\n never read\n holding 5000 uint16 w Command\n",
            "Device spare, station 2: 1 tag, out of service (enabled = false)",
            "for 1 request",
            "is valid: 3 tags");
    assertThat(check("enabled = false, " + line).out())
        .contains("Device drive, station 1: 2 tags, out of service", "the link stays closed")
        .doesNotContain("request");
  }

  @Test
  void aLikelySlipIsAWarningAndChangesNothing() {
    CommandRun call =
        check(
            """
            link = "tcp://192.0.2.1:502"
            devices = [{ name = meter, station = 1, tags = [{ name = T, address = holding 40001 }] }]
            """);

    assertThat(call.out()).contains("read holding 40001", "is valid");
    assertThat(call.err()).startsWith("warning: ").contains("write `holding 0`");
  }

  @Test
  void timeIsThatOfTheWireAndAnOverloadIsAWarning() {
    // Request, reply and the silence of 3.5: 8 + 205 + 3.5 characters of 1 ms, the pause, and 1 ms
    // for the host.
    String line =
        """
        link = "serial:absent", baud = 10000, pause = 3.5ms, response-time = 0
        devices = [{ name = meter, station = 1, tags = [{ name = all, address = holding 0, length = 100 }] }]
        """;
    CommandRun carried = check(line, "--summary");
    assertThat(carried.out())
        .containsPattern("Time per scan: 221 ms for 1 request")
        .containsPattern("1000 ms: 2[23]%")
        .doesNotContain("holding");
    assertThat(carried.err()).isEmpty();

    CommandRun overloaded = check(line, "--interval=200ms");
    assertThat(overloaded.out()).contains("more than the line can carry");
    assertThat(overloaded.err()).contains("warning: channel line cannot carry", "raise `baud`");
  }

  @Test
  void slowSubnetIsNotBlamedOnInFlight() {
    String gateway =
        """
        link = "tcp://192.0.2.1:502", gateway { baud = 1200 }
        devices = [
          { name = gateway, station = 255, tags = [{ name = a, address = holding 0 }] }
          { name = meter, station = 1, tags = [{ name = all, address = holding 0, length = 100 }] }]
        """;
    assertThat(check(gateway).err()).contains("raise `baud`");
  }

  @Test
  void soundTagListIsNoWarning() throws IOException {
    Files.writeString(directory.resolve("tags.csv"), "name,address\nLevel,holding 0\n");
    CommandRun call =
        check(
            "link = \"serial:absent\", devices = [{ name = a, station = 1, tag-files = tags.csv }]");
    assertThat(call.out()).contains("tags.csv: 1 tag from");
    assertThat(call.err()).isEmpty();
  }

  private CommandRun check(String channel, String... options) {
    Path file =
        CommandRun.configuration(
            directory, "channels = [{ name = line, protocol = modbus\n" + channel + "}]");
    return CommandRun.ending(
        0, Stream.concat(Stream.of("check", file), Stream.of(options)).toArray());
  }
}
