package io.pcdbridge.web.history;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Series;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the samples that a chart needs, in one pass. Time is cut into slots of about a pixel. Of a
 * crowded slot it keeps the first and the last sample, the lowest and the highest, the first gap
 * and the sample that ends it, and the first Uncertain one. So no peak or gap is lost, however
 * short it was, and nothing is averaged.
 */
final class ChartReduction {
  /** A slot with no more samples than this keeps them all. */
  private static final int MOST_IN_A_SLOT = 7;

  private static final int SAMPLES_BETWEEN_LOOKS_AT_THE_CLOCK = 1024;

  private final Series series;
  private final long origin;
  private final long width;
  private final int limit;
  private final BooleanSupplier timeIsUp;
  private final List<StoredSample> kept = new ArrayList<>();
  private @Nullable Slot slot;

  /** Waits for the next, since of several with one time only the last counts. */
  private @Nullable StoredSample held;

  private long offered;
  private boolean reduced;
  private boolean more;

  /**
   * @param width of a slot, in milliseconds
   * @param limit the page ends after the slot that reaches this many samples
   */
  ChartReduction(Series series, long origin, long width, int limit, BooleanSupplier timeIsUp) {
    this.series = series;
    this.origin = origin;
    this.width = width;
    this.limit = limit;
    this.timeIsUp = timeIsUp;
  }

  void startWith(StoredSample holding) {
    kept.add(holding);
  }

  /** Takes the samples in the order of time. Returns false when the page ends. */
  boolean offer(StoredSample sample) {
    if (held != null && held.epochMillis() != sample.epochMillis()) {
      Slot open = add(held);
      if (sample.epochMillis() >= open.end) {
        closeSlot();
      }
      more =
          (slot == null && kept.size() >= limit)
              || (++offered % SAMPLES_BETWEEN_LOOKS_AT_THE_CLOCK == 0 && timeIsUp.getAsBoolean());
    }
    held = more ? null : sample;
    return !more;
  }

  /** The same for many numbers at once, without an object for those that cannot be kept. */
  int take(GoodNumbers numbers) {
    for (int first = 1; first < numbers.size(); ) {
      long slotEnd = endOfSlot(numbers.time(first));
      int low = first;
      int high = first;
      int end = first + 1;
      for (; end < numbers.size() && numbers.time(end) < slotEnd; end++) {
        low = numbers.number(end) < numbers.number(low) ? end : low;
        high = numbers.number(end) > numbers.number(high) ? end : high;
      }
      boolean crowded = end - first > MOST_IN_A_SLOT;
      reduced |= crowded;
      IntStream wanted =
          crowded
              ? IntStream.of(first, low, high, end - 1).sorted().distinct()
              : IntStream.range(first, end);
      for (int index : wanted.toArray()) {
        if (!offer(numbers.sample(index))) {
          return index - 1;
        }
      }
      first = end;
    }
    return numbers.size() - 1;
  }

  SamplePage finish() {
    if (held != null) {
      add(held);
    }
    closeSlot();
    return SamplePage.of(kept, more, reduced);
  }

  private Slot add(StoredSample sample) {
    if (slot == null) {
      slot = new Slot(endOfSlot(sample.epochMillis()));
    }
    slot.add(sample);
    return slot;
  }

  private long endOfSlot(long time) {
    return origin + ((time - origin) / width + 1) * width;
  }

  private void closeSlot() {
    if (slot != null) {
      List<StoredSample> chosen = slot.chosen();
      kept.addAll(chosen);
      reduced |= chosen.size() < slot.count;
      slot = null;
    }
  }

  private final class Slot {
    private final long end;
    private final List<StoredSample> firstFew = new ArrayList<>();
    private long count;
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;
    private @Nullable StoredSample lowest;
    private @Nullable StoredSample highest;
    private @Nullable StoredSample gap;
    private @Nullable StoredSample afterGap;
    private @Nullable StoredSample uncertain;
    private @Nullable StoredSample last;

    Slot(long end) {
      this.end = end;
    }

    void add(StoredSample sample) {
      if (count++ < MOST_IN_A_SLOT) {
        firstFew.add(sample);
      }
      last = sample;
      Object value = sample.value();
      double number = series.number(value);
      if (value == null || (value instanceof Number && !Double.isFinite(number))) {
        gap = gap == null ? sample : gap;
        return;
      }
      if (gap != null && afterGap == null) {
        afterGap = sample;
      }
      if (uncertain == null && !StatusCodeNumbers.isGood(sample.status())) {
        uncertain = sample;
      }
      // A text has no peaks. Its hash stands in, so that a short change of text shows too.
      compare(sample, value instanceof String text ? text.hashCode() : number);
    }

    private void compare(StoredSample sample, double number) {
      if (number < least) {
        least = number;
        lowest = sample;
      }
      if (number > most) {
        most = number;
        highest = sample;
      }
    }

    List<StoredSample> chosen() {
      if (count <= MOST_IN_A_SLOT) {
        return firstFew;
      }
      return Stream.of(firstFew.get(0), lowest, highest, gap, afterGap, uncertain, last)
          .filter(Objects::nonNull)
          .distinct()
          .sorted(Comparator.comparingLong(StoredSample::epochMillis))
          .toList();
    }
  }
}
