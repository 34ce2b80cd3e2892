package io.pcdbridge.history;

import io.pcdbridge.plant.TagPath;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** A store that is open only while this server has its directory to itself. */
public final class LockedStore implements HistoryStore {
  private final DirectoryLock lock;
  private final HistoryStore store;

  /** Throws a {@link HistoryException} if another server has the directory. */
  public LockedStore(Path directory, Supplier<HistoryStore> opener) {
    lock = DirectoryLock.take(directory);
    try {
      store = opener.get();
    } catch (RuntimeException | Error e) {
      lock.close();
      throw e;
    }
  }

  @Override
  public void append(HistoryBatch batch) {
    store.append(batch);
  }

  @Override
  public Set<TagPath> tagsWithValue() {
    return store.tagsWithValue();
  }

  @Override
  public void maintain(long nowMillis) {
    store.maintain(nowMillis);
  }

  @Override
  public void limit(Duration keep, long maxBytes) {
    store.limit(keep, maxBytes);
  }

  @Override
  public boolean needsPresentValues() {
    return store.needsPresentValues();
  }

  @Override
  public List<String> problems() {
    return store.problems();
  }

  @Override
  public long bytesOnDisk() {
    return store.bytesOnDisk();
  }

  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    store.samples(tag, range, visitor);
  }

  @Override
  public void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    store.samples(tag, range, visitor, bulk);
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
  public long recordedByAnyUntil() {
    return store.recordedByAnyUntil();
  }

  @Override
  public void close() {
    try (lock) {
      store.close();
    }
  }
}
