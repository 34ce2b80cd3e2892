package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;

/** The aggregates that weigh each value by the time for which it held. */
final class TimeCalculations {
  private TimeCalculations() {}

  static StoredSample durationGood(Interval interval) {
    return interval.calculated((double) interval.goodTime(), StatusCodeNumbers.GOOD);
  }

  static StoredSample percentGood(Interval interval) {
    return interval.calculated(
        100.0 * interval.goodTime() / Math.max(1, interval.width()), StatusCodeNumbers.GOOD);
  }

  static StoredSample startBound(Interval interval) {
    return interval.marked(interval.startBound());
  }

  static StoredSample endBound(Interval interval) {
    StoredSample bound = interval.endBound();
    return bound.value() == null
        ? interval.marked(interval.noData())
        : interval.calculated(bound.value(), StatusBits.code(bound.status()));
  }

  /** The area under the line, divided by the time in which there is a line. */
  static final class TimeAverage implements Calculation {
    private final boolean skipsBad;
    private double area;
    private long time;
    private boolean doubtful;

    TimeAverage(boolean skipsBad) {
      this.skipsBad = skipsBad;
    }

    @Override
    public void addTime(Stretch stretch, long from, long to) {
      doubtful |= stretch.doubtful();
      if (stretch.base() != null) {
        area += (stretch.numberAt(from) + stretch.numberAt(to)) / 2 * (to - from);
        time += to - from;
      }
    }

    @Override
    public void addAll(GoodNumbers samples, boolean sloped) {
      for (int i = 0; i < samples.size() - 1; i++) {
        long length = samples.time(i + 1) - samples.time(i);
        double end = samples.number(i) + (sloped ? samples.slope(i) * length : 0);
        area += (samples.number(i) + end) / 2 * length;
        time += length;
      }
    }

    @Override
    public StoredSample result(Interval interval) {
      if (time == 0) {
        return interval.noData();
      }
      int ofLine = doubtful ? StatusBits.SUB_NORMAL : StatusCodeNumbers.GOOD;
      return interval.calculated(area / time, skipsBad ? ofLine : interval.statusOfMean());
    }
  }

  /** The milliseconds in which the value was Good, and was zero or was not. */
  static final class StateDuration implements Calculation {
    private final boolean zero;
    private long time;

    StateDuration(boolean zero) {
      this.zero = zero;
    }

    @Override
    public void addTime(Stretch stretch, long from, long to) {
      if (stretch.isGoodAt(from) && (stretch.number() == 0) == zero) {
        time += to - from;
      }
    }

    @Override
    public StoredSample result(Interval interval) {
      return interval.calculated((double) time, interval.statusByTime());
    }
  }
}
