package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.query.Stretch.Grade;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Joins a tag's samples into stretches, which cover all time without a hole. The time before the
 * first sample and after the end of the recording counts as if a Bad_NoData were stored there. That
 * holds also if later samples follow, as from a time when the clock was ahead.
 */
final class TrendLine {
  /** How many Bad samples in a row are passed in the search for a value. */
  private static final int MOST_SKIPPED = 1000;

  /**
   * How the line is drawn.
   *
   * @param skipsBad whether it goes on across Bad samples, as for the interpolated bounds of Part
   *     13, or ends at them, as for the simple bounds
   * @param needsNumbers whether a text, an array or a NaN counts as Bad
   */
  record Style(boolean skipsBad, boolean sloped, boolean needsNumbers) {}

  /** Gets the stretches in the order of time, until it returns false. */
  interface Visitor extends Predicate<Stretch> {
    /**
     * May take the stretches between the first of these samples in one step. None is doubtful.
     *
     * @return how many it has taken
     */
    default int take(GoodNumbers offered, boolean sloped) {
      return 0;
    }
  }

  private final Series series;
  private final AggregateOptions options;
  private final Style style;
  private final Visitor visitor;

  /** The Bad samples after {@link #current}, while a sloped line waits for its other end. */
  private final List<StoredSample> skipped = new ArrayList<>();

  private StoredSample current = noData(-TimeDomain.FAR);
  private Grade currentGrade = Grade.NO_DATA;
  private @Nullable StoredSample base;
  private @Nullable StoredSample baseBefore;
  private double baseNumber = Double.NaN;
  private boolean knownToHold;
  private long recordedUntil;

  TrendLine(Series series, AggregateOptions options, Style style, Visitor visitor) {
    this.series = series;
    this.options = options;
    this.style = style;
    this.visitor = visitor;
  }

  /** Visits the stretches until the visitor returns false, from that of this time or earlier. */
  void follow(HistorySource source, long from) {
    // Asked first, or a sample that is stored meanwhile would be missing from the time it covers.
    recordedUntil = source.recordedUntil();
    for (StoredSample sample : leadingUpTo(source, from)) {
      if (!addStored(sample)) {
        return;
      }
    }
    GoodNumbers.Visitor bulk = offered -> offered.offerBefore(recordedUntil, this::addInBulk);
    TimeRange later = TimeRange.forwards(from + 1, TimeDomain.FAR - 2);
    if (DistinctSamples.visit(source, series.path(), later, this::addStored, bulk)
        && endRecording()) {
      drawTo(noData(TimeDomain.FAR), Grade.NO_DATA, Double.NaN);
    }
  }

  private boolean addStored(StoredSample next) {
    boolean passesEnd = next.epochMillis() - 1 > recordedUntil && lastTime() <= recordedUntil;
    return (!passesEnd || endRecording()) && add(next);
  }

  /** The first of these has been added, and is Good: the line stands at it, and skips nothing. */
  private int addInBulk(GoodNumbers offered) {
    int taken = visitor.take(offered, style.sloped());
    if (taken > 0) {
      current = offered.sample(taken);
      base = current;
      baseNumber = offered.number(taken);
      baseBefore = offered.sample(taken - 1);
    }
    return taken;
  }

  private boolean endRecording() {
    long last = lastTime();
    knownToHold = !style.skipsBad() && recordedUntil > last;
    boolean wanted = add(noData(Math.max(last, recordedUntil) + 1));
    knownToHold = false;
    return wanted;
  }

  private long lastTime() {
    return (skipped.isEmpty() ? current : skipped.get(skipped.size() - 1)).epochMillis();
  }

  /** The samples at or before a time on which the line there depends, oldest first. */
  private List<StoredSample> leadingUpTo(HistorySource source, long time) {
    var found = new ArrayList<StoredSample>();
    var missing = new AtomicInteger(extrapolates() ? 2 : 1);
    DistinctSamples.visit(
        source,
        series.path(),
        TimeRange.backwards(-TimeDomain.FAR, time),
        sample -> {
          found.add(sample);
          boolean enough = grade(sample).isUsable() && missing.decrementAndGet() == 0;
          return style.skipsBad() && !enough && found.size() <= MOST_SKIPPED;
        });
    Collections.reverse(found);
    return found;
  }

  private boolean add(StoredSample next) {
    double number = series.number(next.value());
    Grade grade = grade(next, number);
    boolean waits = !grade.isUsable() && style.skipsBad() && style.sloped() && base != null;
    if (waits && skipped.size() < MOST_SKIPPED) {
      skipped.add(next);
      return true;
    }
    return drawTo(next, grade, number);
  }

  private boolean drawTo(StoredSample next, Grade grade, double number) {
    double slope = style.sloped() ? slopeTo(next, grade) : 0;
    boolean endsInDoubt =
        style.sloped()
            ? grade != Grade.GOOD && !knownToHold
            : style.skipsBad() && grade == Grade.NO_DATA;
    boolean doubtful = currentGrade != Grade.GOOD || endsInDoubt || !skipped.isEmpty();
    if (!skipped.isEmpty()) {
      for (StoredSample bad : skipped) {
        if (!moveTo(bad, grade(bad), slope, doubtful)) {
          return false;
        }
      }
      skipped.clear();
    }
    boolean wanted = moveTo(next, grade, slope, doubtful);
    if (grade.isUsable()) {
      baseBefore = base;
      base = next;
      baseNumber = number;
    } else if (!style.skipsBad()) {
      base = null;
    }
    return wanted;
  }

  private boolean moveTo(StoredSample next, Grade grade, double slope, boolean doubtful) {
    var stretch =
        new Stretch(current, next.epochMillis(), currentGrade, base, baseNumber, slope, doubtful);
    current = next;
    currentGrade = grade;
    return visitor.test(stretch);
  }

  private double slopeTo(StoredSample next, Grade grade) {
    if (grade.isUsable()) {
      return slope(base, next);
    }
    return extrapolates() && next.epochMillis() == TimeDomain.FAR ? slope(baseBefore, base) : 0;
  }

  /** Level unless both are numbers. */
  private double slope(@Nullable StoredSample from, @Nullable StoredSample to) {
    if (from == null
        || to == null
        || !(from.value() instanceof Number && to.value() instanceof Number)) {
      return 0;
    }
    double rise = series.number(to.value()) - series.number(from.value());
    return Double.isFinite(rise) ? rise / (to.epochMillis() - from.epochMillis()) : 0;
  }

  private boolean extrapolates() {
    return style.skipsBad() && style.sloped() && options.slopedExtrapolation();
  }

  private Grade grade(StoredSample sample) {
    return grade(sample, series.number(sample.value()));
  }

  private Grade grade(StoredSample sample, double number) {
    int status = sample.status();
    if (StatusCodeNumbers.isBad(status)) {
      return StatusBits.code(status) == StatusBits.NO_DATA ? Grade.NO_DATA : Grade.BAD;
    }
    if (sample.value() == null || (style.needsNumbers() && !Double.isFinite(number))) {
      return Grade.BAD;
    }
    if (StatusCodeNumbers.isGood(status)) {
      return Grade.GOOD;
    }
    return options.uncertainIsBad() ? Grade.BAD : Grade.UNCERTAIN;
  }

  private static StoredSample noData(long time) {
    return new StoredSample(time, null, StatusBits.NO_DATA);
  }
}
