package io.pcdbridge.history.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.HistoryStore;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.sqlite.SqliteStore;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.HistorySettings;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Each aggregate gives the same, to the bit, whether the store's samples come in bulk or singly.
 */
class BulkReadPropertyTest {
  private static final long START = Instant.parse("2026-03-02T23:00:00Z").toEpochMilli();
  private static final long BATCH_MILLIS = 300_000;
  private static final int BATCHES = 60;
  private static final List<ValueType> TYPES =
      List.of(
          ValueType.INT16, ValueType.INT32, ValueType.UINT64, ValueType.FLOAT, ValueType.DOUBLE);

  @TempDir Path directory;

  private final Random random = new Random(21);

  @Test
  void allAggregates() {
    try (HistoryStore store =
        new SqliteStore(
            new HistorySettings(
                true, directory, HistorySettings.FOREVER, Long.MAX_VALUE, Optional.empty()))) {
      fill(store);
      var inBulk = new Counting(store, true);
      var singly = new Counting(store, false);
      for (int i = 0; i < 400; i++) {
        ValueType type = TYPES.get(random.nextInt(TYPES.size()));
        var series = new Series(path(type), type, false, random.nextBoolean());
        Aggregate aggregate = Aggregate.values()[i % Aggregate.values().length];
        var options = new AggregateOptions(random.nextBoolean(), 80, 60, random.nextBoolean());
        long start = time();
        long end = time();
        var intervals =
            new Intervals(start, end == start ? end + 1 : end, 10_000 * random.nextInt(6, 90));
        var query = new ProcessedQuery(series, aggregate, options, intervals);
        var page = PageLimit.ofItems(random.nextInt(1, 50));

        assertThat(ListSource.all(query, inBulk, page))
            .as("%s of %s in %s, %s", aggregate, series, intervals, options)
            .isEqualTo(ListSource.all(query, singly, page));
      }
      assertThat(inBulk.visited).as("samples visited singly").isLessThan(singly.visited * 3 / 4);
    }
  }

  /**
   * Mostly plain batches. Some have a Bad or odd sample, or overlap as after a step of the clock.
   */
  private void fill(HistoryStore store) {
    for (int batch = 0; batch < BATCHES; batch++) {
      List<TagSample> samples = new ArrayList<>();
      long from =
          START + batch * BATCH_MILLIS - (batch % 17 == 16 ? 10_000 * random.nextInt(1, 40) : 0);
      for (ValueType type : TYPES) {
        boolean plain = random.nextInt(20) > 0;
        for (long time = from;
            time < from + BATCH_MILLIS;
            time += 10_000 * random.nextInt(plain ? 1 : 0, 3)) {
          samples.add(
              new TagSample(
                  path(type), null, sample(time, type, !plain && random.nextInt(12) == 0)));
        }
      }
      // The last samples lie after the end of the recording, as from a clock that was ahead.
      store.append(new HistoryBatch(samples, List.of(), START + batch * BATCH_MILLIS + 100_000));
    }
  }

  private StoredSample sample(long time, ValueType type, boolean odd) {
    if (odd && random.nextBoolean()) {
      return new StoredSample(time, null, StatusCodeNumbers.DATA_LOST);
    }
    int raw = random.nextInt(-3, 9);
    Object value =
        switch (type) {
          case INT16 -> Short.valueOf((short) raw);
          case INT32 -> Integer.valueOf(raw);
          case UINT64 -> Long.valueOf(odd ? Long.MIN_VALUE + raw : Math.abs(raw));
          case FLOAT -> Float.valueOf(odd ? Float.NaN : raw / 10f);
          default -> Double.valueOf(odd ? Double.POSITIVE_INFINITY : raw / 7.0);
        };
    return new StoredSample(time, value, StatusCodeNumbers.GOOD);
  }

  /** Often that of a sample, so that edges of intervals fall on them. */
  private long time() {
    return START + 10_000L * random.nextInt(-30, 30 * BATCHES + 60) + random.nextInt(3) / 2;
  }

  private static TagPath path(ValueType type) {
    return TagPath.of("boiler", type.name());
  }

  private static final class Counting implements HistorySource {
    private final HistorySource store;
    private final boolean offersBulk;
    private long visited;

    Counting(HistorySource store, boolean offersBulk) {
      this.store = store;
      this.offersBulk = offersBulk;
    }

    @Override
    public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
      samples(tag, range, visitor, GoodNumbers.Visitor.NONE);
    }

    @Override
    public void samples(
        TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
      store.samples(
          tag,
          range,
          sample -> {
            visited++;
            return visitor.test(sample);
          },
          offersBulk ? bulk : GoodNumbers.Visitor.NONE);
    }

    @Override
    public void events(TimeRange range, Predicate<StoredEvent> visitor) {
      store.events(range, visitor);
    }

    @Override
    public long recordedUntil() {
      return store.recordedUntil();
    }

    @Override
    public void close() {}
  }
}
