package io.pcdbridge.web.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.DeviceStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultHintsTest {
  private static final String PLANT =
      """
      channels = [
        { name = wire, protocol = sbus, link = "serial:/dev/absent", devices = [{ name = a, station = 7 }] }
        { name = lan, protocol = sbus, link = "udp://127.0.0.1:5050", devices = [{ name = b, station = 7 }] }
      ]
      """;
  private static final List<Channel> CHANNELS =
      new ConfigurationReader(Drivers.load()).parse(PLANT, Path.of("")).plant().channels();

  @ParameterizedTest
  @CsvSource({
    // channel, online, heard once, others answer, timeouts, CRC errors, refusals, strays
    "0, false, false, false, 3, 0, 0, 0, Nothing on this line answers.*baud.*swapped.*station 7.*",
    "0, false, false, true,  3, 0, 0, 0, Others on this line answer.*station 7.*",
    "0, false, false, false, 3, 0, 0, 2, .*makes no sense.*",
    "1, false, false, false, 3, 0, 0, 0, .*IP address.*",
    "0, false, true,  true,  3, 0, 0, 0, .*power supply.*",
    "0, true,  true,  true,  1, 1, 0, 0, .*termination.*noise.*",
    "0, true,  true,  true,  0, 0, 1, 0, .*refuses.*",
    "0, true,  true,  true,  1, 0, 0, 1, .*too late.*",
    "1, true,  true,  true,  1, 0, 0, 0, .*unanswered.*network.*",
    "0, true,  true,  true,  0, 0, 0, 0, ''"
  })
  void theHintFitsTheRecentSymptoms(
      int index,
      boolean online,
      boolean heard,
      boolean others,
      long timeouts,
      long crcErrors,
      long refusals,
      long strays,
      String hint) {
    Channel channel = CHANNELS.get(index);
    var ever = new Counters(99, 9, 9, 9, 9, 9, 9, 0);
    var status =
        new DeviceStatus(
            online ? DeviceStatus.State.ONLINE : DeviceStatus.State.SILENT,
            "no reply",
            heard ? Instant.EPOCH : null,
            Duration.ZERO,
            ever,
            0,
            List.of());
    var recent = new Counters(9, timeouts, 0, crcErrors, refusals, 0, strays, 0);
    assertThat(FaultHints.device(channel, channel.devices().get(0), status, recent, others))
        .matches(hint);
  }
}
