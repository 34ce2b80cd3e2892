package io.pcdbridge.history.query;

import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredSample;
import java.util.List;

/** A tag's values at given times, in the order in which they are given. */
public final class AtTimeQuery implements HistoryQuery<StoredSample> {
  private final Series series;
  private final List<Long> times;
  private final boolean simpleBounds;

  /**
   * @param simpleBounds whether a time after a Bad sample gives Bad_NoData. Otherwise it gives the
   *     value before, as Uncertain
   */
  public AtTimeQuery(Series series, List<Long> times, boolean simpleBounds) {
    this.series = series;
    this.times = List.copyOf(times);
    this.simpleBounds = simpleBounds;
  }

  private AtTimeQuery(AtTimeQuery before, int answered) {
    series = before.series;
    times = before.times.subList(answered, before.times.size());
    simpleBounds = before.simpleBounds;
  }

  @Override
  public Page<StoredSample> read(HistorySource source, PageLimit limit) {
    var page = new PageBuilder<StoredSample>(limit);
    var style = new TrendLine.Style(!simpleBounds, !series.stepped(), false);
    while (page.size() < times.size() && !page.isFull()) {
      new TrendLine(series, AggregateOptions.USUAL, style, new Walk(page))
          .follow(source, times.get(page.size()));
    }
    return page.build(page.size() < times.size() ? new AtTimeQuery(this, page.size()) : null);
  }

  /** Answers times for as long as each is a short way after the one before. */
  private final class Walk implements TrendLine.Visitor {
    /** Passing so many samples takes about as long as a new search in a store. */
    private static final int MOST_PASSED = 2000;

    private final PageBuilder<StoredSample> page;
    private int passed;

    Walk(PageBuilder<StoredSample> page) {
      this.page = page;
    }

    @Override
    public boolean test(Stretch stretch) {
      long time = times.get(page.size());
      while (stretch.contains(time)) {
        StoredSample value =
            time == stretch.from() ? stretch.sample() : stretch.boundAt(time, series);
        page.add(value, PageBuilder.bytes(value));
        if (page.size() == times.size() || page.isFull()) {
          return false;
        }
        time = times.get(page.size());
        passed = 0;
      }
      return time >= stretch.to() && ++passed < MOST_PASSED;
    }
  }
}
