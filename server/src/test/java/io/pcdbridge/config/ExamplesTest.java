package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.plant.Tag;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the examples in conf/ and in the reference valid. */
public class ExamplesTest {
  private static final Path ROOT = Path.of("..");

  public static List<Path> examples() {
    try (Stream<Path> files = Files.list(ROOT.resolve("conf"))) {
      return files.filter(file -> file.toString().endsWith(".conf")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachExampleGivesTags(Path file) {
    assertThat(Configurations.READER.read(file).plant().devices())
        .flatMap(device -> device.tags().values())
        .anyMatch(tag -> tag.details().origin() == Tag.Origin.CONFIGURED);
  }

  @Test
  void eachExampleOfTheReferenceIsValid() {
    Matcher blocks =
        Pattern.compile("(?s)```hocon\n(.*?)```")
            .matcher(text(ROOT.resolve("docs/configuration.md")));
    assertThat(blocks.results().map(block -> block.group(1)))
        .isNotEmpty()
        .allSatisfy(hocon -> assertThat(Configurations.faults(hocon)).isEmpty());
  }
}
