package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StoredSample;
import java.util.Iterator;

/** Gives a chunk's samples one by one, but for those that a read takes in bulk. */
final class NumberIterator implements Iterator<StoredSample> {
  private final GoodNumbers numbers;
  private int next;

  NumberIterator(GoodNumbers numbers) {
    this.numbers = numbers;
  }

  @Override
  public boolean hasNext() {
    return next < numbers.size();
  }

  @Override
  public StoredSample next() {
    return numbers.sample(next++);
  }

  /** To be called after {@link #next}. */
  void offerBefore(long time, GoodNumbers.Visitor bulk) {
    next += numbers.from(next - 1).offerBefore(time, bulk);
  }
}
