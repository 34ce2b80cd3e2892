package io.pcdbridge.config;

import static io.pcdbridge.config.Configurations.faults;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.source.ConfigLimits;
import io.pcdbridge.config.source.ConfigurationException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plant past its stated limits is refused with the limit named. */
class PlantLimitsTest {
  private static String channels(int count, String devices) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                "{ name = c%d, protocol = modbus, link = \"tcp://192.0.2.1:%d\", devices = [%s] }"
                    .formatted(i, i + 1, devices.replace("#", "" + i)))
        .collect(Collectors.joining("\n", "channels = [", "]"));
  }

  private static String devices(int count, String keys) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(station -> "{ name = d#-" + station + ", station = " + station + keys + " }")
        .collect(Collectors.joining(","));
  }

  @Test
  void tooManyChannels() {
    assertThat(faults(channels(ConfigLimits.CHANNELS + 1, "")))
        .singleElement()
        .asString()
        .contains("at most 10000 channels");
  }

  @Test
  void tooManyDevices() {
    assertThat(faults(channels(201, devices(250, ""))))
        .singleElement()
        .asString()
        .contains("at most 50000 devices");
  }

  @Test
  void tooManyTags(@TempDir Path directory) throws IOException {
    Path list = directory.resolve("tags.csv");
    Files.writeString(
        list,
        IntStream.range(0, 10_001)
            .mapToObj(i -> "t" + i + ",holding " + i + "\n")
            .collect(Collectors.joining("", "name,address\n", "")));
    String keys = ", tag-files = [\"" + list.toString().replace('\\', '/') + "\"]";

    assertThat(faults(channels(1, devices(200, keys))))
        .singleElement()
        .asString()
        .contains("at most 2 million tags");
  }

  @Test
  void aFileThatIsTooLargeIsNotRead(@TempDir Path directory) throws IOException {
    Path file = directory.resolve("huge.conf");
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength((ConfigLimits.MEGABYTES + 1L) << 20);
    }

    assertThatThrownBy(() -> Configurations.READER.read(file))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("at most 256 MB");
  }
}
