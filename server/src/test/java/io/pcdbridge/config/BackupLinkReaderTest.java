package io.pcdbridge.config;

import static io.pcdbridge.config.Configurations.faults;
import static io.pcdbridge.config.Configurations.parse;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Keying;
import io.pcdbridge.plant.BackupRules;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.LineRules;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupLinkReaderTest {
  private static final String SERIAL = "protocol = modbus, link = \"serial:/dev/a\"";

  @Test
  void theBackupSharesTheKeysOfTheWireAndNotThoseOfTheAdapter() {
    Channel channel =
        read(
            SERIAL + ", baud = 19200, parity = even, attempts = 2, echo = true, rts-keying = true",
            "backup-link = \"tcp://192.0.2.1:4001\"");

    Channel backup = channel.onBackupLink().orElseThrow();
    assertThat(backup.link().format()).isEqualTo(channel.link().format());
    assertThat(backup.link().keying()).isEqualTo(Keying.NONE);
    assertThat(backup.rules().adapter()).isEqualTo(LineRules.Echo.UNKNOWN);
    assertThat(backup.rules().attempts()).isEqualTo(2);
    assertThat(backup.protocol().framingSetting()).contains("rtu");
    BackupRules rules = channel.rules().backup().orElseThrow();
    assertThat(rules.failbackAfter()).contains(Duration.ofSeconds(30));
    assertThat(rules.testInterval()).contains(Duration.ofMinutes(5));
  }

  @Test
  void aBlockGivesItKeysOfItsOwnAndTelegramsAreTimedForTheSlowerLink() {
    Channel channel =
        read(
            "protocol = sbus, link = \"serial:/dev/a\", baud = 19200, stop-bits = 2",
            "backup-link { link = \"serial:/dev/b\", baud = 1200, echo = true, modem { dial = 1 } }");

    Channel backup = channel.onBackupLink().orElseThrow();
    assertThat(channel.link().format().baud()).isEqualTo(19200);
    assertThat(backup.link().format())
        .isEqualTo(new CharacterFormat(1200, 8, CharacterFormat.Parity.NONE, 2));
    assertThat(backup.rules().echo()).isTrue();
    assertThat(backup.link().modem()).isPresent();
    assertThat(channel.devices().get(0).polled().probe().timing().timeout())
        .isEqualTo(Duration.ofSeconds(3).toNanos());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          modbus | tcp://Plc:502  |                  | backup-link = "tcp://plc:502"  | is the same as `link`
          modbus | serial:COM3    |                  | backup-link = "serial:com3"    | is the same as `link`
          modbus | serial:/dev/a  |                  | backup-link = "/dev/b"         | write serial:/dev/b
          modbus | serial:/dev/a  |                  | backup-link = ["serial:b"]     | must be a single value
          modbus | serial:/dev/a  |                  | backup-link { baud = 9600 }    | `link` is missing
          modbus | tcp://plc:502  |                  | backup-link = "serial:/dev/b"  | on a serial port use rtu
          sbus   | udp://plc:5050 |                  | backup-link = "serial:/dev/b"  | use data mode
          sbus   | serial:/dev/a  | framing = parity | backup-link = "tcp://moxa:1"   | no socket carries
          modbus | serial:/dev/a  |                  | backup-link = "tcp-listen://a:1" | cannot listen
          modbus | serial:/dev/a  | modem { dial = 1 } | backup-link = "serial:b"     | make the dial-up link the backup
          modbus | udp://a:1      | local-port = 9   | backup-link { link = "udp://b:1", local-port = 9 } | of its own
          modbus | serial:/dev/a  |                  | backup-link { link = "serial:b", data-bits = 7 }   | RTU needs 8
          modbus | serial:/dev/a  |                  | backup-link { link = "serial:b", timeout = 2s }    | belongs in a channel
          modbus | serial:/dev/a  |                  | backup-link { link = "serial:b", close-when-idle = 1s } | is for tcp://
          modbus | serial:/dev/a  | backup-link = "serial:b" | baud = 1               | `baud`
          modbus | serial:/dev/a  |                  | failback-after = 10s           | needs a `backup-link`
          modbus | serial:/dev/a  | backup-link = "serial:b" | failback-after = 30    | such as 30s
          modbus | serial:/dev/a  | backup-link = "serial:b" | backup-test = often    | `backup-test`
          """)
  void whatCannotWorkIsRefusedOnceAtItsLine(
      String protocol, String link, String before, String keys, String cause) {
    String first =
        "protocol = %s, link = \"%s\", %s".formatted(protocol, link, before == null ? "" : before);

    assertThat(faults(channel(first, keys)))
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.line()).isEqualTo(2);
              assertThat(fault.message()).contains(cause);
            });
  }

  @Test
  void aSerialPortOfAnotherChannelIsRefused() {
    String other = "channels += { name = other, protocol = sbus, link = \"serial:/dev/b\" }";

    assertThat(faults(channel(SERIAL, "backup-link = \"serial:/dev/b\"") + other))
        .singleElement()
        .satisfies(fault -> assertThat(fault.message()).contains("/dev/b is used twice"));
  }

  private static Channel read(String first, String second) {
    return parse(channel(first, second)).plant().channels().get(0);
  }

  private static String channel(String first, String second) {
    return "channels += { name = line, %s\n%s\ndevices = [{ name = d, station = 1 }] }\n"
        .formatted(first, second);
  }
}
