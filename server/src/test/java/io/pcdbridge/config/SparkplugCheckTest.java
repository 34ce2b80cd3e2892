package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparkplugCheckTest {
  @Test
  void namesThatAHostCouldConfuseAreRefused() {
    assertThatThrownBy(() -> read("", device("d", 1, "A/B", "A%2FB")))
        .hasMessageContaining("the tags `d.A/B` and `d.A%2FB` would both be `A%2FB` in Sparkplug");
    assertThatThrownBy(() -> read("", device("d", 1, "Pump", "PUMP")))
        .hasMessageContaining("the tags `d.Pump` and `d.PUMP` differ only in letter case");
    assertThatThrownBy(() -> read("", device("hall", 1, "A") + device("Hall", 2, "A")))
        .hasMessageContaining("the devices `hall` and `Hall` differ only in letter case");
  }

  @Test
  void namesThatStayApartOrAreNotPublishedPass() {
    assertThat(read("", device("a/#", 1, "A/B", "A.B") + device("a%2F%23", 2, "A.B")).notes())
        .noneMatch(note -> note.contains("Sparkplug"));
    assertThat(read("tags = [\"d.A\"]", device("d", 1, "A", "Pump", "PUMP")).mqtt()).hasSize(1);
  }

  @Test
  void aVeryLargeBirthGetsAWarning() {
    String tags =
        IntStream.range(0, 1100)
            .mapToObj(
                i ->
                    "{ name = T%d, address = R %d, description = %s }\n"
                        .formatted(i, i, "x".repeat(950)))
            .collect(Collectors.joining());
    assertThat(read("", "{ name = big, station = 1, tags = [" + tags + "] }").notes())
        .anyMatch(note -> note.contains("the Sparkplug birth of `big` is one message of about 11"));
  }

  private static String device(String name, int station, String... tags) {
    return "{ name = \"%s\", station = %d, tags = [%s] }\n"
        .formatted(
            name,
            station,
            IntStream.range(0, tags.length)
                .mapToObj(i -> "{ name = \"%s\", address = R %d }".formatted(tags[i], i))
                .collect(Collectors.joining(",")));
  }

  private static Configuration read(String keys, String devices) {
    String text =
        """
        channels = [{ name = lan, protocol = sbus, link = "udp://127.0.0.1:1", devices = [%s] }]
        mqtt = [{ name = it, broker = "tcp://127.0.0.1:1", format = sparkplug, group = G, node = N
          %s }]
        """
            .formatted(devices, keys);
    return new ConfigurationReader(Drivers.load()).parse(text, Path.of(""));
  }
}
