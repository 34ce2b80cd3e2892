package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.TimeRange;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Joins parts that are each in the order of time, and that overlap once the clock has been set
 * back. A part is opened only when its turn comes, so a read that ends early reads little.
 */
final class TimeMerge<T> implements Iterator<T> {
  /**
   * A file, a run or a chunk.
   *
   * @param items gives only those within the range, in its direction
   */
  record Part<T>(long earliest, long latest, Supplier<Iterator<T>> items) {}

  private final ToLongFunction<T> timeOf;
  private final int direction;
  private final PriorityQueue<Head> waiting = new PriorityQueue<>(this::compare);

  /** Kept out of the queue, since the next item nearly always comes from the same part. */
  private @Nullable Head current;

  /** Whether the current part's item is known to be the next. */
  private boolean found;

  /** Takes the parts in the order in which they were stored. */
  TimeMerge(List<Part<T>> parts, TimeRange range, ToLongFunction<T> timeOf) {
    this.timeOf = timeOf;
    direction = range.backwards() ? -1 : 1;
    for (Part<T> part : parts) {
      if (part.earliest <= Math.min(part.latest, range.latest())
          && part.latest >= range.earliest()) {
        waiting.add(
            new Head(part, waiting.size(), range.backwards() ? part.latest : part.earliest));
      }
    }
  }

  @Override
  public boolean hasNext() {
    while (!found) {
      Head head = current;
      if (head == null || (head.item == null && !head.advance())) {
        current = waiting.poll();
        if (current == null) {
          return false;
        }
      } else if (waiting.isEmpty() || compare(head, waiting.element()) < 0) {
        found = true;
      } else {
        current = waiting.remove();
        waiting.add(head);
      }
    }
    return true;
  }

  @Override
  public T next() {
    if (!hasNext() || current == null || current.item == null) {
      throw new NoSuchElementException();
    }
    T item = current.item;
    current.item = null;
    found = false;
    return item;
  }

  /** The rest of the part that gave the last item. */
  Iterator<T> lastPart() {
    return Objects.requireNonNull(Objects.requireNonNull(current).rest);
  }

  /** Going forwards, no other part than the {@link #lastPart} has an item before this time. */
  long nextTimeOfOtherParts() {
    return waiting.isEmpty() ? Long.MAX_VALUE : waiting.element().time;
  }

  private int compare(Head a, Head b) {
    return direction * (a.time != b.time ? Long.compare(a.time, b.time) : a.rank - b.rank);
  }

  /** Where a part stands. Until it is opened, its time is the first that it can have. */
  private final class Head {
    private final Part<T> part;
    private final int rank;
    private long time;
    private @Nullable Iterator<T> rest;
    private @Nullable T item;

    Head(Part<T> part, int rank, long time) {
      this.part = part;
      this.rank = rank;
      this.time = time;
    }

    boolean advance() {
      if (rest == null) {
        rest = part.items.get();
      }
      if (!rest.hasNext()) {
        return false;
      }
      T next = rest.next();
      item = next;
      time = timeOf.applyAsLong(next);
      return true;
    }
  }
}
