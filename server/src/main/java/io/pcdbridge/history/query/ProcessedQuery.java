package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredSample;
import java.util.ArrayDeque;
import java.util.function.Predicate;

/** One aggregate of a tag for each interval. A page forwards is one pass over its samples. */
public final class ProcessedQuery implements HistoryQuery<StoredSample> {
  private final Series series;
  private final Aggregate aggregate;
  private final AggregateOptions options;
  private final Intervals intervals;
  private final long firstIndex;

  /** The aggregate must accept the series, and the options must be valid. */
  public ProcessedQuery(
      Series series, Aggregate aggregate, AggregateOptions options, Intervals intervals) {
    this(series, aggregate, options, intervals, 0);
  }

  private ProcessedQuery(
      Series series,
      Aggregate aggregate,
      AggregateOptions options,
      Intervals intervals,
      long firstIndex) {
    this.series = series;
    this.aggregate = aggregate;
    this.options = options;
    this.intervals = intervals;
    this.firstIndex = firstIndex;
  }

  @Override
  public Page<StoredSample> read(HistorySource source, PageLimit limit) {
    var page = new PageBuilder<StoredSample>(limit);
    long count = intervals.count();
    if (intervals.backwards()) {
      readBackwards(source, page, Math.min(count, firstIndex + limit.items()));
    } else {
      pass(source, firstIndex, count - 1, result -> add(page, result));
    }
    long next = firstIndex + page.size();
    return page.build(
        next < count ? new ProcessedQuery(series, aggregate, options, intervals, next) : null);
  }

  /**
   * Aggregates are worked out forwards, so a pass yields the page's next item last. The passes grow
   * slowly, so that the page can end soon after its time is up.
   */
  private void readBackwards(HistorySource source, PageBuilder<StoredSample> page, long endIndex) {
    while (firstIndex + page.size() < endIndex && !page.isFull()) {
      long next = firstIndex + page.size();
      var results = new ArrayDeque<StoredSample>();
      pass(source, Math.min(next + page.size() / 2, endIndex - 1), next, results::offerFirst);
      for (StoredSample result : results) {
        if (!add(page, result)) {
          return;
        }
      }
    }
  }

  private static boolean add(PageBuilder<StoredSample> page, StoredSample result) {
    page.add(result, PageBuilder.bytes(result));
    return !page.isFull();
  }

  /** Gives the results from the earliest interval to the latest, while they are wanted. */
  private void pass(
      HistorySource source, long earliest, long latest, Predicate<StoredSample> results) {
    new TrendLine(series, options, aggregate.style(series), new Pass(earliest, latest, results))
        .follow(source, intervals.edge(intervals.backwards() ? earliest + 1 : earliest));
  }

  private final class Pass implements TrendLine.Visitor {
    private final long latest;
    private final Predicate<StoredSample> results;
    private long index;
    private Interval interval;

    Pass(long earliest, long latest, Predicate<StoredSample> results) {
      this.latest = latest;
      this.results = results;
      index = earliest;
      interval = open(earliest);
    }

    @Override
    public boolean test(Stretch stretch) {
      while (interval.add(stretch)) {
        if (!results.test(aggregate.result(interval)) || index == latest) {
          return false;
        }
        index += intervals.backwards() ? -1 : 1;
        interval = open(index);
      }
      return true;
    }

    @Override
    public int take(GoodNumbers offered, boolean sloped) {
      return interval.addInner(offered, sloped);
    }
  }

  private Interval open(long index) {
    return new Interval(series, options, aggregate.newCalculation(), intervals, index);
  }
}
