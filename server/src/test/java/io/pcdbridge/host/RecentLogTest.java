package io.pcdbridge.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.host.RecentLog.Entry;
import io.pcdbridge.host.RecentLog.Level;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecentLogTest {
  private final RecentLog log = new RecentLog();

  @Test
  void lesserLinesDoNotPushOutAnErrorAndMemoryIsBounded() {
    log.add(Instant.EPOCH, Level.ERROR, "x".repeat(100_000));
    for (int i = 0; i < 3 * RecentLog.KEPT; i++) {
      log.add(Instant.EPOCH, Level.DEBUG, "line " + i);
    }

    List<Entry> kept = log.after(0).entries();
    assertThat(kept).hasSize(RecentLog.KEPT + 1);
    assertThat(kept.get(0).message()).isEqualTo("line 5999");
    assertThat(kept.get(RecentLog.KEPT).message()).hasSize(2003).endsWith("x...");
  }

  @Test
  void aReaderThatFollowsSeesEachLineOnce() {
    var writing =
        CompletableFuture.runAsync(
            () ->
                IntStream.range(0, RecentLog.KEPT)
                    .parallel()
                    .forEach(
                        i -> log.add(Instant.EPOCH, i % 3 == 0 ? Level.WARN : Level.INFO, "")));
    List<Long> seen = new ArrayList<>();
    for (long last = 0; last < RecentLog.KEPT && !writing.isCompletedExceptionally(); ) {
      RecentLog.Lines lines = log.after(last);
      lines.entries().forEach(entry -> seen.add(entry.number()));
      last = lines.written();
    }

    assertThat(seen).hasSize(RecentLog.KEPT).doesNotHaveDuplicates();
  }
}
