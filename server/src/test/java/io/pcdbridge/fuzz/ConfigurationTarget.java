package io.pcdbridge.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.config.ExamplesTest;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.Fault;
import io.pcdbridge.config.source.TextFiles;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A file is refused with faults on lines that it has, or gives tags that can be scanned. */
final class ConfigurationTarget implements FuzzTarget {
  /** Such a text would make the reader open whatever file the fuzzer names. */
  static final Pattern OPENS_FILES = Pattern.compile("(?i)include|tag-files|profile|certificate");

  private final ConfigurationReader reader = new ConfigurationReader(Drivers.load(), name -> null);

  @Override
  public Stream<byte[]> seeds() {
    return ExamplesTest.examples().stream()
        .map(ExamplesTest::text)
        .map(text -> text.replaceAll("#.*", "").replaceAll(" +", " ").getBytes(UTF_8));
  }

  @Override
  public void check(byte[] input) {
    String text = TextFiles.decode(input);
    if (OPENS_FILES.matcher(text).find()) {
      return;
    }
    try {
      reader.parse(text, Path.of("")).plant().devices().forEach(ConfigurationTarget::check);
    } catch (ConfigurationException refusal) {
      assertThat(refusal.faults()).isNotEmpty();
      for (Fault fault : refusal.faults()) {
        assertThat(fault.line()).isBetween(0, (int) text.lines().count() + 1);
        assertThat(fault.message()).isNotBlank().doesNotStartWith("For input string");
      }
    }
  }

  private static void check(Device device) {
    assertThat(device.name()).isNotBlank().doesNotContain(".", "@");
    for (Tag tag : device.tags().values()) {
      Codec codec = tag.codec();
      Area area = tag.span().area();
      if (tag.details().origin() == Tag.Origin.CONFIGURED) {
        assertThat(codec.elementCells())
            .isBetween(
                1, device.isPolled() ? device.rules().maxRead(device.polled(), area) : area.size());
        assertThat(area.writable() || !tag.details().writable()).isTrue();
        Object zero = codec.decode(new int[codec.cells()], 0);
        assertThat(zero == null || codec.encode(zero).length == codec.cells()).isTrue();
      }
    }
  }
}
