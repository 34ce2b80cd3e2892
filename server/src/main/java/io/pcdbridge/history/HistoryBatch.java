package io.pcdbridge.history;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is stored in one step, whole or not at all.
 *
 * @param samples in the order in which they were taken. After a step of the host's clock that is
 *     not the order of their times
 * @param recordedUntil all that happened up to this time is in this batch or an earlier one
 * @param period in a pair, the time at which this server became active; else {@link #NO_PERIOD}
 */
public record HistoryBatch(
    List<TagSample> samples, List<StoredEvent> events, long recordedUntil, long period) {
  public static final long NO_PERIOD = 0;

  public HistoryBatch(List<TagSample> samples, List<StoredEvent> events, long recordedUntil) {
    this(samples, events, recordedUntil, NO_PERIOD);
  }

  /**
   * A sample with its tag.
   *
   * @param tag what the path meant when the sample was taken; may be null if it has no value
   */
  public record TagSample(TagPath path, @Nullable Tag tag, StoredSample sample) {}
}
