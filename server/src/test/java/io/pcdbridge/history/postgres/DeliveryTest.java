package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.StatusCodeNumbers.DATA_LOST;
import static io.pcdbridge.history.StatusCodeNumbers.GOOD;
import static io.pcdbridge.history.StatusCodeNumbers.STOPPED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.HistorySettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only the store in PostgreSQL has to get right. */
class DeliveryTest {
  private static final TagPath SUPPLY = TagPath.of("boiler", "Supply");
  private static final TagPath PUMP = TagPath.of("boiler", "Pump");
  private static final TimeRange ALWAYS = TimeRange.forwards(Long.MIN_VALUE, Long.MAX_VALUE);
  private static final long DAY = Duration.ofDays(1).toMillis();

  private final TestDatabase database = new TestDatabase();

  @TempDir Path directory;

  @Test
  void samplesWaitWhileTheDatabaseIsAwayAndArriveOnce() throws IOException {
    try (var network = new FaultyNetwork()) {
      HistorySettings settings = database.settings(directory, "", network.port());
      try (var store = PostgresStore.open(settings)) {
        store.append(batch(1));
        assertThat(times(store)).containsExactly(1L);

        network.setDown(true);
        store.append(batch(2));
        until(() -> !store.problems().isEmpty());
        assertThat(store.problems().get(0)).contains("127.0.0.1", "wait on disk");
        assertThat(store.recordedUntil()).isEqualTo(1);
        assertThatThrownBy(() -> times(store)).isInstanceOf(HistoryException.class);
      }
      try (var store = PostgresStore.open(settings)) {
        assertThat(store.tagsWithValue()).containsExactly(SUPPLY);
        assertThat(store.recordedUntil()).isEqualTo(2);
        store.append(batch(3));

        network.loseCommits(2);
        network.setDown(false);
        until(
            () -> {
              store.append(new HistoryBatch(List.of(), List.of(), 4));
              return store.recordedUntil() == 4 && store.problems().isEmpty();
            });
        assertThat(network.commitsLeftToLose()).isZero();
        assertThat(times(store)).containsExactly(1L, 2L, 3L);
        assertThat(waitingFiles()).hasSize(1);
      }
    }
  }

  @Test
  void aReadThatNeedsWhatHasNotArrivedFails() {
    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(batch(1));
      until(() -> store.recordedUntil() == 1);
      database.query("ALTER TABLE pcdbridge_deliveries RENAME TO elsewhere");
      store.append(batch(2));
      until(() -> !store.problems().isEmpty());

      List<StoredSample> old = new ArrayList<>();
      store.samples(SUPPLY, TimeRange.backwards(0, 1), old::add);
      store.samples(SUPPLY, ALWAYS, first -> !old.add(first));
      assertThat(old).hasSize(2);
      assertThatThrownBy(() -> times(store)).hasMessageContaining("pcdbridge_deliveries");
      assertThatThrownBy(() -> store.samples(SUPPLY, TimeRange.backwards(0, 2), any -> false))
          .isInstanceOf(HistoryException.class);
    }
  }

  @Test
  void aFullOutboxRefusesMoreAndLosesNothingThatItTook() throws IOException {
    try (var network = new FaultyNetwork();
        var store = PostgresStore.open(database.settings(directory, "", network.port()))) {
      network.setDown(true);
      store.limit(HistorySettings.FOREVER, 1500);
      var taken = new AtomicLong();
      assertThatThrownBy(
              () ->
                  LongStream.range(1, 100)
                      .forEach(
                          time -> {
                            store.append(batch(time));
                            taken.set(time);
                          }))
          .hasMessageContaining("`history.max-size`");
      assertThat(store.bytesOnDisk()).isLessThan(1700);

      network.setDown(false);
      await()
          .ignoreException(HistoryException.class)
          .until(
              () -> {
                store.append(batch(taken.get() + 1));
                return true;
              });
      until(() -> store.recordedUntil() == taken.get() + 1);
      assertThat(times(store))
          .isEqualTo(LongStream.rangeClosed(1, taken.get() + 1).boxed().toList());
    }
  }

  @Test
  void aRecordThatACrashCutOffIsNoDamage() throws IOException {
    HistorySettings settings = database.settings(directory, "");
    byte[] whole = storeOffline(1, 2);
    Files.write(waitingFiles().get(0), Arrays.copyOf(whole, whole.length - 3));

    try (var store = PostgresStore.open(settings)) {
      assertThat(store.recordedUntil()).isEqualTo(1);
      store.append(batch(3));
      until(() -> store.recordedUntil() == 3);
      assertThat(times(store)).containsExactly(1L, 3L);
      assertThat(store.problems()).isEmpty();
    }
  }

  @Test
  void aDamagedFileIsKeptAndNamedAndLeavesAMark() throws IOException {
    byte[] content = storeOffline(1, 2);
    content[content.length - 3] ^= 1;
    Path file = Files.write(waitingFiles().get(0), content);

    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(batch(3));
      until(() -> store.recordedUntil() == 3);
      assertThat(samples(store, SUPPLY))
          .extracting(StoredSample::status)
          .containsExactly(GOOD, DATA_LOST, GOOD);
      assertThat(store.problems()).singleElement().asString().contains(file + ".damaged");
      assertThat(Path.of(file + ".damaged")).hasBinaryContent(content);
    }
  }

  @Test
  void aMachineThatReplacesAnotherMarksWhereTheOldOneEnded() {
    for (long time : new long[] {1, 9}) {
      try (var store =
          PostgresStore.open(database.settings(directory.resolve("" + time), "north"))) {
        store.append(batch(time));
        until(() -> store.recordedUntil() == time);
        assertThat(store.needsPresentValues()).isFalse();
      }
    }
    assertThat(database.query("SELECT quality FROM pcdbridge_history ORDER BY time, seq"))
        .containsExactly("Good", "Bad_DataLost", "Good");
  }

  @Test
  void aRestoredDatabaseGetsAMarkWhereItsBackupEnded() {
    for (long time = 1; time <= 3; time++) {
      storeInOneRun(time);
    }
    database.query(
        "DELETE FROM pcdbridge_samples WHERE seq > 0; UPDATE pcdbridge_servers SET recorded_until = '1970-01-01T00:00:00.001Z';"
            + " DELETE FROM pcdbridge_deliveries WHERE file > '000000000001'");

    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(batch(4));
      until(() -> store.recordedUntil() == 4);
      assertThat(samples(store, SUPPLY))
          .extracting(
              sample -> sample.epochMillis() + " " + StatusCodeNumbers.name(sample.status()))
          .containsExactly("1 Good", "1 Bad_DataLost", "3 Good", "4 Good");
      assertThat(store.needsPresentValues()).isTrue();
      assertThat(store.needsPresentValues()).isFalse();
    }
  }

  @Test
  void serversShareTheTablesAndAreToldIfTheyShareAName() {
    try (var one = PostgresStore.open(database.settings(directory.resolve("1"), "north"));
        var two = PostgresStore.open(database.settings(directory.resolve("2"), ""))) {
      one.append(batch(1000));
      two.append(batch(2000));
      until(() -> one.recordedUntil() == 1000 && two.recordedUntil() == 2000);
      assertThat(times(one)).containsExactly(1000L);
      try (var shell = PostgresSource.open(database.settings(directory.resolve("2"), ""))) {
        assertThat(times(shell)).containsExactly(2000L);
      }
      assertThat(
              database.query(
                  "SELECT tag, value, quality FROM pcdbridge_history WHERE server = 'north' AND time = '1970-01-01T00:00:01Z'"))
          .containsExactly("boiler.Supply|21.7|Good");
      assertThat(one.problems()).isEmpty();

      try (var twin = PostgresStore.open(database.settings(directory.resolve("3"), "north"))) {
        twin.append(batch(3000));
        until(() -> twin.recordedUntil() == 3000);
      }
      one.append(batch(4000));
      until(() -> one.problems().toString().contains("`history.database.server-name`"));
    }
  }

  @Test
  void oldRowsGoButForEachTagsLastAndAClockThatJumpsTakesADayAtMost() throws SQLException {
    try (var store = PostgresStore.open(database.settings(directory.resolve("1"), "a"));
        var other = PostgresStore.open(database.settings(directory.resolve("2"), "b"))) {
      for (var each : List.of(store, other)) {
        LongStream.of(1, 2, 5, 7, 9).forEach(day -> each.append(batch(day * DAY)));
        until(() -> each.recordedUntil() == 9 * DAY);
      }
      store.limit(Duration.ofDays(6), Long.MAX_VALUE);
      store.maintain(10 * DAY);
      until(() -> times(store).equals(List.of(2 * DAY, 5 * DAY, 7 * DAY, 9 * DAY)));

      try (Connection connection = database.connect()) {
        connection.setAutoCommit(false);
        assertThat(
                new Expiry(ServerLock.of(connection, "a", false), 1000 * DAY, Duration.ofDays(6))
                    .step())
            .isFalse();
      }
      assertThat(times(store)).containsExactly(5 * DAY, 7 * DAY, 9 * DAY);
      assertThat(times(other)).hasSize(5);
    }
  }

  @Test
  void tablesOfALaterReleaseAreLeftAlone() {
    database.query("CREATE TABLE pcdbridge_format AS SELECT 2 AS version");
    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(batch(1));
      until(() -> store.problems().toString().contains("format version 2"));
    }
  }

  @Test
  void awkwardValuesComeBackExactly() {
    List<Object> values =
        List.of(
            true,
            (short) -1,
            Integer.MIN_VALUE,
            Long.MAX_VALUE,
            (1L << 53) + 1,
            -0.0f,
            Float.NaN,
            Float.MIN_VALUE,
            7.038531e-26f,
            Double.NEGATIVE_INFINITY,
            Double.MIN_VALUE,
            0.1,
            "",
            "\\.",
            "a\"b,\nc\\N Süd",
            "a\0b",
            new byte[] {0, -1},
            LocalDateTime.of(2026, 1, 2, 3, 4),
            new Boolean[] {true, false},
            new Float[] {Float.NaN, -0.0f, 1e30f},
            new Long[] {Long.MIN_VALUE, 10L});
    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(
          new HistoryBatch(
              values.stream()
                  .map(value -> new TagSample(PUMP, null, new StoredSample(5, value, GOOD)))
                  .toList(),
              List.of(),
              5));
      store.append(
          new HistoryBatch(
              List.of(new TagSample(PUMP, null, new StoredSample(6, null, STOPPED))),
              List.of(),
              6));
      until(() -> store.recordedUntil() == 6);

      assertThat(samples(store, PUMP).stream().map(StoredSample::value).toArray())
          .isEqualTo(Stream.concat(values.stream(), Stream.of((Object) null)).toArray());
    }
    assertThat(ValueColumns.of(-1L, ValueType.UINT64))
        .isEqualTo(new ValueColumns("uint64", 0x1p64, "18446744073709551615"));
    assertThat(ValueColumns.of(-1L, ValueType.UINT64).toValue()).isEqualTo(-1L);
  }

  private void storeInOneRun(long time) {
    try (var store = PostgresStore.open(database.settings(directory, ""))) {
      store.append(batch(time));
      until(() -> store.recordedUntil() == time);
    }
  }

  /** Leaves one file in the outbox, and returns its bytes. */
  private byte[] storeOffline(long... times) throws IOException {
    try (var outbox = new Outbox(directory.resolve("outbox"))) {
      for (long time : times) {
        outbox.add(Rows.of(batch(time)), Long.MAX_VALUE);
      }
    }
    return Files.readAllBytes(waitingFiles().get(0));
  }

  private List<Path> waitingFiles() throws IOException {
    try (Stream<Path> files = Files.list(directory.resolve("outbox"))) {
      return files.toList();
    }
  }

  private static HistoryBatch batch(long time) {
    return new HistoryBatch(
        List.of(new TagSample(SUPPLY, null, new StoredSample(time, 21.7f, GOOD))), List.of(), time);
  }

  private static List<StoredSample> samples(HistorySource source, TagPath tag) {
    List<StoredSample> samples = new ArrayList<>();
    source.samples(tag, ALWAYS, samples::add);
    return samples;
  }

  private static List<Long> times(HistorySource source) {
    return samples(source, SUPPLY).stream().map(StoredSample::epochMillis).toList();
  }

  private static void until(BooleanSupplier condition) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(30))
        .until(condition::getAsBoolean);
  }
}
