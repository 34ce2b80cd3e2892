package io.pcdbridge.web.history;

import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.AggregateOptions;
import io.pcdbridge.history.query.HistoryQuery;
import io.pcdbridge.history.query.Intervals;
import io.pcdbridge.history.query.PageLimit;
import io.pcdbridge.history.query.ProcessedQuery;
import io.pcdbridge.history.query.RawQuery;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.history.query.StatusBits;
import io.pcdbridge.history.query.TimeDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/**
 * Reads one page of a tag. The server keeps nothing between two pages: the next one is asked for by
 * the time that the last one reached.
 *
 * @param after the time that the page before reached; far in the past for the first page
 */
record SampleReads(
    HistorySource source, Series series, AskedTimes times, long after, BooleanSupplier timeIsUp) {
  static final long FIRST_PAGE = Long.MIN_VALUE / 4;
  private static final long MOST_BYTES = 1_000_000;

  SamplePage raw(int limit, boolean bounds) {
    if (after >= times.to()) {
      return SamplePage.of(List.of(), false, false);
    }
    TimeDomain domain = TimeDomain.until(Math.max(times.from(), after), times.to(), false, 0);
    HistoryQuery<StoredSample> rest = new RawQuery(series.path(), domain, bounds);
    // One more, since the first may be a bound that is missing, or the last of the page before.
    var oneMore = new PageLimit(limit + 1, MOST_BYTES, timeIsUp);
    var samples = new ArrayList<StoredSample>();
    while (samples.isEmpty() && rest != null) {
      HistoryQuery.Page<StoredSample> page = rest.read(source, oneMore);
      page.items().stream()
          .filter(each -> each.epochMillis() > after && each.status() != StatusBits.BOUND_NOT_FOUND)
          .forEach(samples::add);
      rest = page.rest();
    }
    boolean more = rest != null || samples.size() > limit;
    return SamplePage.of(samples.subList(0, Math.min(limit, samples.size())), more, false);
  }

  /**
   * All aggregates of an interval are on one page.
   *
   * @param step in milliseconds; 0 for a single interval
   */
  SamplePage aggregated(List<Aggregate> aggregates, long step, int limit) {
    long length = step == 0 ? times.to() - times.from() : step;
    long passed = after < times.from() ? 0 : (after - times.from()) / length + 1;
    long start = times.from() + passed * length;
    if (start >= times.to()) {
      return SamplePage.of(List.of(), false, false);
    }
    var intervals = new Intervals(start, times.to(), (double) step);
    int count = Math.max(1, limit / aggregates.size());
    var columns = new ArrayList<List<StoredSample>>();
    for (Aggregate aggregate : aggregates) {
      // Only the first looks at the clock, or the others would never get beyond one interval.
      BooleanSupplier ends = columns.isEmpty() ? timeIsUp : () -> false;
      var query = new ProcessedQuery(series, aggregate, AggregateOptions.USUAL, intervals);
      List<StoredSample> results =
          query.read(source, new PageLimit(count, MOST_BYTES, ends)).items();
      columns.add(results);
      count = results.size();
    }
    var entries = new ArrayList<SamplePage.Entry>();
    for (int row = 0; row < count; row++) {
      for (int column = 0; column < columns.size(); column++) {
        entries.add(new SamplePage.Entry(columns.get(column).get(row), aggregates.get(column)));
      }
    }
    long next = start + count * length;
    return new SamplePage(
        entries, next < times.to() ? OptionalLong.of(next - 1) : OptionalLong.empty(), false);
  }

  /** Begins with the sample that holds at the start. */
  SamplePage reduced(int points, int limit) {
    long width = (times.to() - times.from() + points - 1) / points;
    var reduction = new ChartReduction(series, times.from(), width, limit, timeIsUp);
    if (after < times.from()) {
      source.samples(
          series.path(),
          TimeRange.backwards(after + 1, times.from()),
          sample -> {
            reduction.startWith(sample);
            return false;
          });
    }
    long first = Math.max(times.from(), after) + 1;
    if (first < times.to()) {
      source.samples(
          series.path(),
          TimeRange.forwards(first, times.to() - 1),
          reduction::offer,
          reduction::take);
    }
    return reduction.finish();
  }
}
