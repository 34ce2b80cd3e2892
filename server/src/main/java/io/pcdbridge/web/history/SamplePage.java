package io.pcdbridge.web.history;

import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Aggregate;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One answer about a tag's history.
 *
 * @param reached if there is more: the time up to which this page has all
 * @param reduced whether samples were left out
 */
record SamplePage(List<Entry> entries, OptionalLong reached, boolean reduced) {
  /** A stored sample, or the result of an aggregate. */
  record Entry(StoredSample sample, @Nullable Aggregate aggregate) {}

  /** If there is more, there must be a sample. */
  static SamplePage of(List<StoredSample> samples, boolean more, boolean reduced) {
    return new SamplePage(
        samples.stream().map(sample -> new Entry(sample, null)).toList(),
        more
            ? OptionalLong.of(samples.get(samples.size() - 1).epochMillis())
            : OptionalLong.empty(),
        reduced);
  }
}
