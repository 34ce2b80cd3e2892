package io.pcdbridge.history.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.postgres.Rows.SampleRow;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users have outboxes of format 1, so every release must read this one. Never record it anew. */
class StoredOutboxTest {
  private static final Path RECORDED =
      Path.of("src", "test", "resources", "history-outbox-format-1");

  @Test
  void isRead(@TempDir Path directory) throws IOException {
    try (Stream<Path> files = Files.list(RECORDED)) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }

    try (var outbox = new Outbox(directory)) {
      Outbox.Part part = Outbox.read(outbox.oldest().orElseThrow(), 0, 1000);
      assertThat(part.damaged()).isFalse();
      assertThat(part.batches().stream().flatMap(rows -> rows.samples().stream()))
          .containsExactly(
              new SampleRow("boiler.Supply", "K", 1000, 0, ValueColumns.of(21.5, ValueType.DOUBLE)),
              new SampleRow("boiler.Pump", null, 1000, 0, ValueColumns.of(true, ValueType.BOOLEAN)),
              new SampleRow("boiler.Pump", null, 2000, 0x80310000, null));
      assertThat(outbox.recordedUntil()).isEqualTo(2000);
      assertThat(outbox.tagsWithValue()).containsExactly("boiler.Supply");
    }
  }
}
