package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.plant.TagPath;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** A store whose reads throw a {@link CancellationException} once they are no longer wanted. */
public final class CancellableSource implements HistorySource {
  private static final int ITEMS_BETWEEN_CHECKS = 1024;

  private final HistorySource source;
  private final BooleanSupplier cancelled;

  public CancellableSource(HistorySource source, BooleanSupplier cancelled) {
    this.source = source;
    this.cancelled = cancelled;
  }

  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    samples(tag, range, visitor, GoodNumbers.Visitor.NONE);
  }

  @Override
  public void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    var watched = new Watched<>(visitor);
    source.samples(tag, range, watched, bulk);
    watched.throwIfCut();
  }

  @Override
  public void events(TimeRange range, Predicate<StoredEvent> visitor) {
    var watched = new Watched<>(visitor);
    source.events(range, watched);
    watched.throwIfCut();
  }

  @Override
  public long recordedUntil() {
    return source.recordedUntil();
  }

  /** The store is not ours to close. */
  @Override
  public void close() {}

  /** Ends the read in the ordinary way, so that nothing is thrown through the store. */
  private final class Watched<T> implements Predicate<T> {
    private final Predicate<T> visitor;
    private int visited;
    private boolean cut;

    Watched(Predicate<T> visitor) {
      this.visitor = visitor;
    }

    @Override
    public boolean test(T item) {
      cut = visited++ % ITEMS_BETWEEN_CHECKS == 0 && cancelled.getAsBoolean();
      return !cut && visitor.test(item);
    }

    void throwIfCut() {
      if (cut) {
        throw new CancellationException("the read of the history took too long");
      }
    }
  }
}
