package io.pcdbridge.history.query;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Stretch.Grade;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One interval of a processed read. It adds up what the statuses of all aggregates depend on. */
final class Interval {
  private final Series series;
  private final AggregateOptions options;
  private final Calculation calculation;
  private final boolean backwards;
  private final long early;
  private final long late;

  private boolean partial;
  private @Nullable Stretch first;
  private @Nullable Stretch last;
  private long samples;
  private long goodSamples;
  private long badSamples;

  /** From the early edge to the late one, or to the end of the recording. */
  private long width;

  private long goodTime;
  private long badTime;
  private long doubtfulTime;

  Interval(
      Series series,
      AggregateOptions options,
      Calculation calculation,
      Intervals intervals,
      long index) {
    this.series = series;
    this.options = options;
    this.calculation = calculation;
    backwards = intervals.backwards();
    early = intervals.edge(backwards ? index + 1 : index);
    late = intervals.edge(backwards ? index : index + 1);
    partial = intervals.isCutShort(index);
  }

  /** Takes the stretches in the order of time. Returns true for the last that it needs. */
  boolean add(Stretch stretch) {
    if (stretch.to() <= early) {
      return false;
    }
    if (first == null) {
      first = stretch;
    }
    if (hasSampleOf(stretch)) {
      samples++;
      goodSamples += stretch.grade() == Grade.GOOD ? 1 : 0;
      badSamples += stretch.grade() == Grade.BAD ? 1 : 0;
      calculation.addSample(stretch);
    }
    long from = Math.max(stretch.from(), early);
    long to = Math.min(stretch.to(), late);
    if (from < to) {
      addTime(stretch, from, to);
      calculation.addTime(stretch, from, to);
    }
    if (stretch.to() <= late) {
      return false;
    }
    last = stretch;
    return true;
  }

  /** Takes the stretches between these samples that touch neither edge. Returns how many. */
  int addInner(GoodNumbers offered, boolean sloped) {
    if (first == null || offered.time(0) <= early) {
      return 0;
    }
    return offered.offerBefore(
        late,
        inner -> {
          int count = inner.size() - 1;
          samples += count;
          goodSamples += count;
          badTime += inner.time(0) - early - width;
          width = inner.time(count) - early;
          goodTime += inner.time(count) - inner.time(0);
          calculation.addAll(inner, sloped);
          return count;
        });
  }

  private void addTime(Stretch stretch, long from, long to) {
    if (stretch.grade() == Grade.NO_DATA) {
      partial = true;
      return;
    }
    // Time without data counts as Bad, once data follows it.
    badTime += from - early - width;
    width = to - early;
    if (stretch.grade() == Grade.BAD) {
      badTime += to - from;
      return;
    }
    goodTime += stretch.isGoodAt(from) ? to - from : 0;
    doubtfulTime += stretch.doubtful() ? to - from : 0;
  }

  /** An interval includes its start, which is the late edge if the read goes backwards. */
  private boolean hasSampleOf(Stretch stretch) {
    long time = stretch.from();
    return stretch.grade() != Grade.NO_DATA
        && (backwards ? time > early && time <= late : time >= early && time < late);
  }

  StoredSample result() {
    return calculation.result(this);
  }

  Series series() {
    return series;
  }

  long start() {
    return backwards ? late : early;
  }

  StoredSample startBound() {
    return backwards ? lateBound() : earlyBound();
  }

  StoredSample endBound() {
    return backwards ? earlyBound() : lateBound();
  }

  /** The bounds that have a value and are not among its samples, for the extremes. */
  List<StoredSample> boundsBesideSamples() {
    var bounds = new ArrayList<StoredSample>();
    if (backwards || requireNonNull(first).from() != early) {
      bounds.add(earlyBound());
    }
    if (!series.stepped() && (!backwards || requireNonNull(last).from() != late)) {
      bounds.add(lateBound());
    }
    bounds.removeIf(bound -> bound.value() == null);
    return bounds;
  }

  private StoredSample earlyBound() {
    return requireNonNull(first).boundAt(early, series);
  }

  private StoredSample lateBound() {
    return requireNonNull(last).boundAt(late, series);
  }

  /** Whether it lies wholly before the tag's first sample, or after the end of the recording. */
  boolean isOutsideData() {
    return width == 0 && samples == 0;
  }

  long goodSamples() {
    return goodSamples;
  }

  long badSamples() {
    return badSamples;
  }

  long width() {
    return width;
  }

  long goodTime() {
    return goodTime;
  }

  /** An interval without samples is Bad if it lies in a gap. */
  int statusBySamples() {
    if (samples == 0) {
      return badTime == width ? StatusBits.BAD : StatusCodeNumbers.GOOD;
    }
    return options.status(goodSamples, badSamples, samples);
  }

  int statusByTime() {
    long bad = timeCountedAsBad();
    return width == 0 ? StatusBits.BAD : options.status(width - bad, bad, width);
  }

  /** In Part 13's examples a mean is Bad only if all its time is, whatever PercentDataBad says. */
  int statusOfMean() {
    int status = statusByTime();
    return StatusCodeNumbers.isBad(status) && timeCountedAsBad() < width
        ? StatusBits.SUB_NORMAL
        : status;
  }

  private long timeCountedAsBad() {
    return badTime + (options.uncertainIsBad() ? doubtfulTime : 0);
  }

  StoredSample noData() {
    return new StoredSample(start(), null, StatusBits.NO_DATA);
  }

  /** A result at the interval's start, with the bit Partial if that is due. */
  StoredSample stamped(@Nullable Object value, int status, int bits) {
    return marked(
        new StoredSample(
            start(),
            StatusCodeNumbers.isBad(status) ? null : value,
            StatusBits.with(status, bits)));
  }

  StoredSample calculated(@Nullable Object value, int status) {
    return stamped(value, status, StatusBits.CALCULATED);
  }

  /** The same, with the bit Partial if that is due. */
  StoredSample marked(StoredSample result) {
    return partial
        ? new StoredSample(
            result.epochMillis(),
            result.value(),
            StatusBits.with(result.status(), StatusBits.PARTIAL))
        : result;
  }
}
