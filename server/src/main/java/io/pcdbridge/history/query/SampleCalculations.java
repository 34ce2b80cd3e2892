package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Stretch.Grade;
import org.jspecify.annotations.Nullable;

/** The aggregates that look only at the samples within an interval. */
final class SampleCalculations {
  private SampleCalculations() {}

  static StoredSample count(Interval interval) {
    int status = interval.statusBySamples();
    return StatusCodeNumbers.isBad(status)
        ? interval.stamped(null, status, 0)
        : interval.calculated((int) Math.min(interval.goodSamples(), Integer.MAX_VALUE), status);
  }

  static final class Average implements Calculation {
    private double sum;

    @Override
    public void addSample(Stretch stretch) {
      if (stretch.grade() == Grade.GOOD) {
        sum += stretch.number();
      }
    }

    @Override
    public void addAll(GoodNumbers samples, boolean sloped) {
      for (int i = 0; i < samples.size() - 1; i++) {
        sum += samples.number(i);
      }
    }

    /** It never has the bit Partial. */
    @Override
    public StoredSample result(Interval interval) {
      if (interval.goodSamples() == 0) {
        return interval.noData();
      }
      int status = interval.statusBySamples();
      return new StoredSample(
          interval.start(),
          StatusCodeNumbers.isBad(status) ? null : sum / interval.goodSamples(),
          StatusBits.with(status, StatusBits.CALCULATED));
    }
  }

  /** The first or the last sample, as it is. */
  static final class FirstOrLast implements Calculation {
    private final boolean last;
    private @Nullable StoredSample chosen;

    FirstOrLast(boolean last) {
      this.last = last;
    }

    @Override
    public void addSample(Stretch stretch) {
      if (last || chosen == null) {
        chosen = stretch.sample();
      }
    }

    @Override
    public StoredSample result(Interval interval) {
      return chosen == null ? interval.noData() : interval.marked(chosen);
    }
  }

  /**
   * Part 13 makes it Uncertain only for what is skipped at either end. We do so for a gap in the
   * middle too, since a counter may have been reset there.
   */
  static final class Delta implements Calculation {
    private @Nullable StoredSample first;
    private @Nullable StoredSample last;
    private boolean skipped;

    @Override
    public void addSample(Stretch stretch) {
      if (stretch.grade() == Grade.GOOD) {
        last = stretch.sample();
        first = first == null ? last : first;
      } else {
        skipped = true;
      }
    }

    @Override
    public StoredSample result(Interval interval) {
      if (first == null || last == null) {
        return interval.noData();
      }
      Series series = interval.series();
      return interval.calculated(
          series.result(series.exact(last.value()).subtract(series.exact(first.value()))),
          skipped ? StatusBits.SUB_NORMAL : StatusCodeNumbers.GOOD);
    }
  }
}
