package io.pcdbridge.web.history;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.history.sqlite.SqliteStore;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.HistorySettings;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against the real store, which hands over some samples singly and some in bulk. */
class ChartReductionTest {
  private static final long START = 1_772_434_800_000L;
  private static final int LENGTH = 200_000;
  private static final Series TAG = new Series(TagPath.of("a", "b"), ValueType.DOUBLE, false, true);

  private final Random random = new Random(16);
  private final TreeMap<Long, StoredSample> truth = new TreeMap<>();

  /** What a pixel must show. */
  private record Pixel(StoredSample last, double low, double high, Optional<StoredSample> gap) {
    static Pixel of(List<StoredSample> samples) {
      var numbers =
          samples.stream()
              .filter(sample -> !isGap(sample))
              .mapToDouble(sample -> (Double) sample.value())
              .summaryStatistics();
      return new Pixel(
          samples.get(samples.size() - 1),
          numbers.getMin(),
          numbers.getMax(),
          samples.stream().filter(ChartReductionTest::isGap).findFirst());
    }
  }

  @Test
  void eachPixelKeepsItsPeaksItsGapAndItsLastValue(@TempDir Path directory) {
    var settings =
        new HistorySettings(
            true, directory, HistorySettings.FOREVER, Long.MAX_VALUE, Optional.empty());
    try (var store = new SqliteStore(settings)) {
      fill(store);
      for (int round = 0; round < 40; round++) {
        long from = START + random.nextInt(1, LENGTH);
        var times = new AskedTimes(from, from + random.nextInt(1, LENGTH), ZoneOffset.UTC);
        int points = random.nextInt(1, 200);
        boolean inPages = round % 2 == 0;
        List<StoredSample> kept = read(store, times, points, inPages);

        long width = (times.to() - from + points - 1) / points;
        assertThat(kept.remove(0)).isEqualTo(truth.floorEntry(from).getValue());
        assertThat(kept).allMatch(sample -> sample.equals(truth.get(sample.epochMillis())));
        assertThat(kept.stream().map(StoredSample::epochMillis)).isSorted().doesNotHaveDuplicates();
        assertThat(pixels(kept, from, width))
            .isEqualTo(pixels(truth.subMap(from + 1, times.to()).values(), from, width));
        assertThat(inPages || kept.size() <= 7 * points).isTrue();
      }
    }
  }

  private List<StoredSample> read(
      HistorySource store, AskedTimes times, int points, boolean inPages) {
    var kept = new ArrayList<StoredSample>();
    var after = OptionalLong.of(SampleReads.FIRST_PAGE);
    while (after.isPresent()) {
      SamplePage page =
          new SampleReads(store, TAG, times, after.getAsLong(), () -> inPages)
              .reduced(points, inPages ? random.nextInt(20, 2000) : 10_000);
      page.entries().forEach(entry -> kept.add(entry.sample()));
      after = page.reached();
    }
    return kept;
  }

  private void fill(SqliteStore store) {
    long time = START;
    for (int batch = 1; batch <= 20; batch++) {
      var samples = new ArrayList<TagSample>();
      boolean faulty = batch % 3 == 0;
      for (; time < START + batch * LENGTH / 20; time += random.nextInt(faulty ? 0 : 1, 30)) {
        int kind = faulty ? random.nextInt(60) : -1;
        var sample =
            kind == 0
                ? new StoredSample(time, null, StatusCodeNumbers.DATA_LOST)
                : new StoredSample(time, kind == 1 ? Double.NaN : random.nextGaussian(), 0);
        samples.add(new TagSample(TAG.path(), null, sample));
        truth.put(time, sample);
      }
      store.append(new HistoryBatch(samples, List.of(), time));
    }
  }

  private static Map<Long, Pixel> pixels(Collection<StoredSample> samples, long from, long width) {
    var pixels = new TreeMap<Long, Pixel>();
    samples.stream()
        .collect(groupingBy(sample -> (sample.epochMillis() - from) / width))
        .forEach((pixel, within) -> pixels.put(pixel, Pixel.of(within)));
    return pixels;
  }

  private static boolean isGap(StoredSample sample) {
    return !(sample.value() instanceof Double number && Double.isFinite(number));
  }
}
