package io.pcdbridge.history;

import io.pcdbridge.plant.TagPath;
import java.util.function.Predicate;

/**
 * What has been recorded. Any thread may ask. A read may wait for a disk or a database, and throws
 * a {@link HistoryException} if that fails.
 *
 * <p>Reads go in the order of time, and what has the same time in the order in which it was stored.
 * A backward read is the exact reverse. The visitor ends a read by returning false, so a range may
 * be as wide as a {@code long} goes.
 */
public interface HistorySource extends AutoCloseable {
  void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor);

  /** The same, but a store that can do so offers samples in bulk to {@code bulk} first. */
  default void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    samples(tag, range, visitor);
  }

  void events(TimeRange range, Predicate<StoredEvent> visitor);

  /** Up to this time a tag's last sample is known to have stayed true. */
  long recordedUntil();

  /** The same with what the partner has recorded, if the two servers of a pair share the store. */
  default long recordedByAnyUntil() {
    return recordedUntil();
  }

  @Override
  void close();
}
