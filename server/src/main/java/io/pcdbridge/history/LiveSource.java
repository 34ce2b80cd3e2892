package io.pcdbridge.history;

import io.pcdbridge.plant.TagPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/**
 * The store together with what still waits for it, so that a client finds the value that it has
 * just seen. The backlog is searched first: what is stored meanwhile is then found twice, and given
 * once.
 */
record LiveSource(StoreWriter writer, Backlog backlog, Runnable catchUp, boolean standby)
    implements HistorySource {
  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    samples(tag, range, visitor, GoodNumbers.Visitor.NONE);
  }

  @Override
  public void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    // First, since it waits until a crash's marks are in the backlog.
    HistorySource store = writer.sourceOfSamples();
    catchUp.run();
    List<StoredSample> waiting = backlog.samplesOf(tag, range);
    long firstWaiting =
        waiting.stream().mapToLong(StoredSample::epochMillis).min().orElse(Long.MAX_VALUE);
    new Joined<>(
            waiting,
            range,
            StoredSample::epochMillis,
            (a, b) -> a.status() == b.status() && Objects.deepEquals(a.value(), b.value()),
            visitor)
        .visit(
            stored ->
                store.samples(
                    tag, range, stored, offered -> offered.offerBefore(firstWaiting, bulk)));
  }

  @Override
  public void events(TimeRange range, Predicate<StoredEvent> visitor) {
    catchUp.run();
    new Joined<>(
            backlog.events(range),
            range,
            StoredEvent::epochMillis,
            (a, b) -> a.id().equals(b.id()),
            visitor)
        .visit(stored -> writer.source().events(range, stored));
  }

  @Override
  public long recordedUntil() {
    catchUp.run();
    return standby ? writer.source().recordedByAnyUntil() : backlog.recordedUntil();
  }

  /** The recorder closes the store. */
  @Override
  public void close() {}

  /** One read. Of items with one time, those that wait were taken after those that are stored. */
  private static final class Joined<T> {
    private final Deque<T> waiting;
    private final boolean backwards;
    private final ToLongFunction<T> timeOf;
    private final BiPredicate<T, T> same;
    private final Predicate<T> visitor;

    /** Going backwards, those that were given before the stored ones of their time. */
    private final List<T> given = new ArrayList<>();

    private boolean wanted = true;

    Joined(
        List<T> taken,
        TimeRange range,
        ToLongFunction<T> timeOf,
        BiPredicate<T, T> same,
        Predicate<T> visitor) {
      backwards = range.backwards();
      taken.sort(Comparator.comparingLong(timeOf));
      if (backwards) {
        Collections.reverse(taken);
      }
      waiting = new ArrayDeque<>(taken);
      this.timeOf = timeOf;
      this.same = same;
      this.visitor = visitor;
    }

    void visit(Consumer<Predicate<T>> readStore) {
      readStore.accept(waiting.isEmpty() ? visitor : this::onStored);
      while (wanted && !waiting.isEmpty()) {
        wanted = visitor.test(waiting.remove());
      }
    }

    private boolean onStored(T stored) {
      long time = timeOf.applyAsLong(stored);
      while (wanted && !waiting.isEmpty() && comesBefore(waiting.element(), time)) {
        T next = waiting.remove();
        if (timeOf.applyAsLong(next) == time) {
          given.add(next);
        }
        wanted = visitor.test(next);
      }
      if (!backwards) {
        removeTwin(waiting, stored, time);
      } else if (removeTwin(given, stored, time)) {
        return wanted;
      }
      wanted = wanted && visitor.test(stored);
      return wanted;
    }

    private boolean comesBefore(T item, long storedTime) {
      long time = timeOf.applyAsLong(item);
      return backwards ? time >= storedTime : time < storedTime;
    }

    private boolean removeTwin(Iterable<T> items, T stored, long time) {
      for (Iterator<T> each = items.iterator(); each.hasNext(); ) {
        T item = each.next();
        long itsTime = timeOf.applyAsLong(item);
        if (itsTime == time && same.test(item, stored)) {
          each.remove();
          return true;
        }
        if (!backwards && itsTime > time) {
          break;
        }
        if (backwards && itsTime > time) {
          each.remove();
        }
      }
      return false;
    }
  }
}
