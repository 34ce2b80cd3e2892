package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Stretch.Grade;
import org.jspecify.annotations.Nullable;

/** The least or the greatest value of an interval, with or without its bounds. */
final class ExtremeValue implements Calculation {
  private final int sign;
  private final boolean withBounds;

  private @Nullable StoredSample best;

  /** The best's number times the sign, so that more is always better. */
  private double score = Double.NEGATIVE_INFINITY;

  private boolean repeated;

  private ExtremeValue(int sign, boolean withBounds) {
    this.sign = sign;
    this.withBounds = withBounds;
  }

  static ExtremeValue least(boolean withBounds) {
    return new ExtremeValue(-1, withBounds);
  }

  static ExtremeValue greatest(boolean withBounds) {
    return new ExtremeValue(1, withBounds);
  }

  @Override
  public void addSample(Stretch stretch) {
    if (stretch.grade() == Grade.GOOD || (withBounds && stretch.grade() == Grade.UNCERTAIN)) {
      offer(stretch.sample(), stretch.number());
    }
  }

  @Override
  public void addAll(GoodNumbers samples, boolean sloped) {
    for (int i = 0; i < samples.size() - 1; i++) {
      if (sign * samples.number(i) >= score) {
        offer(samples.sample(i), samples.number(i));
      }
    }
  }

  /** Of equal values, the earliest wins. */
  private void offer(StoredSample sample, double number) {
    double lead = sign * number - score;
    if (lead == 0
        && best != null
        && sample.value() instanceof Long offered
        && best.value() instanceof Long held) {
      // A double cannot tell large neighbours apart.
      lead = (double) (sign * (offered - held));
    }
    if (lead >= 0) {
      repeated = lead == 0;
      if (best == null || !repeated || sample.epochMillis() < best.epochMillis()) {
        best = sample;
        score = sign * number;
      }
    }
  }

  @Override
  public StoredSample result(Interval interval) {
    if (withBounds) {
      for (StoredSample bound : interval.boundsBesideSamples()) {
        offer(bound, interval.series().number(bound.value()));
      }
    }
    if (best == null) {
      return interval.noData();
    }
    boolean doubtful = interval.badSamples() > 0;
    int ofSamples = doubtful ? StatusBits.SUB_NORMAL : StatusCodeNumbers.GOOD;
    boolean raw = best.epochMillis() == interval.start() && (withBounds || !doubtful);
    int origin = best.status() & StatusBits.INTERPOLATED;
    if (origin == 0 && !raw) {
      origin = StatusBits.CALCULATED;
    }
    return interval.stamped(
        best.value(),
        withBounds ? interval.statusByTime() : ofSamples,
        origin | (repeated ? StatusBits.MULTIPLE_VALUES : 0));
  }
}
