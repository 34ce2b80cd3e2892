package io.pcdbridge.mqtt.forward;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Users have buffers of format 1, so every release must read this one, and go on after it. Never
 * record it anew. It holds each type and quality, and a position after its first record. The text
 * beside it is what was given to the buffer after that record.
 */
class StoredBacklogTest {
  private static final Path RECORDED = Path.of("src", "test", "resources", "mqtt-buffer-format-1");

  @Test
  void isReadAndContinued(@TempDir Path directory) throws IOException {
    try (Stream<Path> files = Files.list(RECORDED)) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }
    List<String> expected = new ArrayList<>(Files.readAllLines(RECORDED.resolve("content.txt")));
    expected.add(ForwarderPropertyTest.text(ForwarderRig.change(1)));

    try (var files = new BacklogFiles(directory, 1 << 20, new Losses("it"))) {
      files.append(List.of(new ChangeRecord(ChangeRecord.UNSENT, List.of(ForwarderRig.change(1)))));
      assertThat(
              ForwarderPropertyTest.readAll(files).stream()
                  .flatMap(entry -> entry.record().changes().stream())
                  .map(ForwarderPropertyTest::text))
          .hasSizeGreaterThan(100)
          .isEqualTo(expected);
      assertThat(files.damagedFiles()).isEmpty();
    }
  }
}
