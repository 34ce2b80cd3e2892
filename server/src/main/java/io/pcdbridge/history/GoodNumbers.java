package io.pcdbridge.history;

import java.util.Arrays;

/**
 * Samples in a row that are Good finite numbers, each later than the one before. They are held in
 * two arrays, because a month of them is millions, and an object for each would cost most of a
 * read's time.
 */
public final class GoodNumbers {
  /** Lets a read take many samples in one step. */
  public interface Visitor {
    Visitor NONE = offered -> 0;

    /**
     * The first of these is the sample that was just visited, and no other sample lies between
     * them. There are at least two.
     *
     * @return how many after the first it has dealt with, which are then not visited
     */
    int take(GoodNumbers offered);
  }

  private final long[] times;
  private final double[] numbers;
  private final Class<?> type;
  private final int from;
  private final int to;

  /** The type is the class of the samples' values, which must hold each number exactly. */
  public GoodNumbers(long[] times, double[] numbers, Class<?> type) {
    this(times, numbers, type, 0, times.length);
  }

  private GoodNumbers(long[] times, double[] numbers, Class<?> type, int from, int to) {
    this.times = times;
    this.numbers = numbers;
    this.type = type;
    this.from = from;
    this.to = to;
  }

  public int size() {
    return to - from;
  }

  public long time(int index) {
    return times[from + index];
  }

  public double number(int index) {
    return numbers[from + index];
  }

  /** Per millisecond, from this sample to the next. Level if a double cannot hold the rise. */
  public double slope(int index) {
    double rise = number(index + 1) - number(index);
    return Double.isFinite(rise) ? rise / (time(index + 1) - time(index)) : 0;
  }

  public StoredSample sample(int index) {
    return new StoredSample(time(index), value(number(index)), StatusCodeNumbers.GOOD);
  }

  public GoodNumbers from(int index) {
    return new GoodNumbers(times, numbers, type, from + index, to);
  }

  /** Offers those before a time, if they are enough. Returns what the visitor does. */
  public int offerBefore(long time, Visitor visitor) {
    int found = Arrays.binarySearch(times, from, to, time);
    int end = found < 0 ? -found - 1 : found;
    return end - from < 2 ? 0 : visitor.take(new GoodNumbers(times, numbers, type, from, end));
  }

  private Object value(double number) {
    if (type == Double.class) {
      return number;
    } else if (type == Float.class) {
      return (float) number;
    } else if (type == Short.class) {
      return (short) number;
    } else if (type == Integer.class) {
      return (int) number;
    }
    return (long) number;
  }
}
