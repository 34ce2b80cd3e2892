package io.pcdbridge.history.postgres;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.plant.TagPath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two servers fill one history in turn. Times in the texts count from the start. */
class SharedPeriodsTest {
  private static final long START = 1_800_000_000_000L;
  private static final TagPath SUPPLY = TagPath.of("boiler", "Supply");
  private static final TagPath STEADY = TagPath.of("boiler", "Steady");

  private final TestDatabase database = new TestDatabase();
  @TempDir Path directory;

  @Test
  void theSuccessorMarksACrashAndBothReadAll() {
    try (var old = open("a");
        var next = open("b")) {
      deliver(old, batch(0, 100, sample(SUPPLY, 10, 1)));
      deliver(next, batch(500, 600, sample(SUPPLY, 510, 2)));
      for (PostgresStore store : List.of(old, next)) {
        assertThat(texts(store, SUPPLY)).containsExactly("10 1", "101 Bad_DataLost", "510 2");
        assertThat(store.recordedByAnyUntil()).isEqualTo(START + 600);
        assertThat(store.problems()).isEmpty();
      }
    }
    try (var restarted = open("a")) {
      assertThat(restarted.tagsWithValue()).isEmpty();
      deliver(restarted, new HistoryBatch(List.of(), List.of(), START + 9000));
      assertThat(texts(restarted, SUPPLY)).containsExactly("10 1", "101 Bad_DataLost", "510 2");
      assertThat(restarted.recordedByAnyUntil()).isEqualTo(START + 600);
      assertThat(restarted.needsPresentValues()).isFalse();
    }
  }

  @Test
  void whatArrivesLateMovesTheMarksAndStopsShortOfTheSuccessor() {
    try (var old = open("a");
        var next = open("b")) {
      deliver(old, batch(0, 100, sample(SUPPLY, 10, 1), sample(STEADY, 10, 7)));
      deliver(next, batch(500, 600, sample(SUPPLY, 510, 5), sample(STEADY, 510, 7)));

      deliver(old, batch(0, 300, sample(SUPPLY, 200, 2)));
      assertThat(texts(next, STEADY)).containsExactly("10 7", "301 Bad_DataLost", "510 7");

      // Its clock is ahead.
      deliver(
          old,
          batch(0, 560, sample(SUPPLY, 400, 3), sample(SUPPLY, 550, 4), sample(STEADY, 560, null)));
      assertThat(texts(next, SUPPLY))
          .containsExactly("10 1", "200 2", "400 3", "499 Bad_DataLost", "510 5");
      assertThat(texts(next, STEADY)).containsExactly("10 7", "499 Bad_DataLost", "510 7");
      assertThat(next.recordedByAnyUntil()).isEqualTo(START + 600);
    }
  }

  @Test
  void aSuccessorWhoseClockIsBehindStillHasTheLastWord() {
    try (var old = open("a");
        var next = open("b")) {
      deliver(old, batch(0, 900, sample(STEADY, 10, 7), sample(STEADY, 900, null)));
      deliver(next, batch(500, 1000, sample(STEADY, 510, 8)));
      assertThat(texts(old, STEADY)).containsExactly("10 7", "900 Bad_Shutdown", "902 8");
    }
  }

  @Test
  void aWholePeriodThatArrivesLateFindsItsPlace() {
    try (var a = open("a");
        var b = open("b")) {
      deliver(a, batch(0, 100, sample(SUPPLY, 10, 1)));
      deliver(a, batch(1000, 1100, sample(SUPPLY, 1010, 3)));
      deliver(b, batch(500, 600, sample(SUPPLY, 510, 2)));
      assertThat(texts(a, SUPPLY))
          .containsExactly("10 1", "101 Bad_DataLost", "510 2", "601 Bad_DataLost", "1010 3");
    }
  }

  @Test
  void batchesThatTheDatabaseHasLostAreAGap() {
    try (var store = open("a")) {
      deliver(store, batch(0, 100, sample(STEADY, 10, 7)));
    }
    database.query(
        "UPDATE pcdbridge_periods SET recorded_until = recorded_until - interval '50 ms'");
    try (var store = open("a")) {
      deliver(store, batch(0, 200));
      assertThat(texts(store, STEADY)).containsExactly("10 7", "51 Bad_DataLost");
      assertThat(store.needsPresentValues()).isTrue();
    }
  }

  private PostgresStore open(String server) {
    return PostgresStore.open(database.settings(directory.resolve(server), "").inPair("site"));
  }

  private static void deliver(PostgresStore store, HistoryBatch batch) {
    store.append(batch);
    eventually().until(() -> store.recordedUntil() == batch.recordedUntil());
  }

  private static HistoryBatch batch(long period, long until, TagSample... samples) {
    return new HistoryBatch(List.of(samples), List.of(), START + until, START + period);
  }

  private static TagSample sample(TagPath tag, long time, Integer value) {
    int status = value == null ? StatusCodeNumbers.STOPPED : StatusCodeNumbers.GOOD;
    return new TagSample(tag, null, new StoredSample(START + time, value, status));
  }

  private static List<String> texts(PostgresStore store, TagPath tag) {
    List<String> texts = new ArrayList<>();
    store.samples(
        tag,
        TimeRange.forwards(Long.MIN_VALUE, Long.MAX_VALUE),
        it ->
            texts.add(
                (it.epochMillis() - START)
                    + " "
                    + (it.value() == null ? StatusCodeNumbers.name(it.status()) : it.value())));
    return texts;
  }
}
