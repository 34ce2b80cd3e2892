package io.pcdbridge.web.history;

import io.pcdbridge.history.export.AggregateChoice;
import io.pcdbridge.history.export.TimeArgument;
import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a request wants of its tags: samples, aggregates, or the samples for a chart.
 *
 * @param interval in milliseconds; 0 for one interval
 * @param points how many slots a chart has; 0 if it is not for a chart
 */
record HistoryParameters(boolean bounds, List<Aggregate> aggregates, long interval, int points) {
  /** Those that are the same for each page. */
  static final List<String> NAMES = List.of("bounds", "aggregate", "interval", "points", "limit");

  private static final int MOST_POINTS = 10_000;

  static HistoryParameters of(HttpCall call, List<Series> tags) {
    List<String> names =
        call.parameters("aggregate").stream()
            .flatMap(list -> Stream.of(list.split(",", -1)))
            .toList();
    String interval = call.parameter("interval");
    var asked =
        AskedTimes.orBadRequest(
            () ->
                new HistoryParameters(
                    call.flag("bounds"),
                    AggregateChoice.fitting(tags, AggregateChoice.named(names)),
                    interval.isEmpty() ? 0 : TimeArgument.length("interval", interval).toMillis(),
                    call.integer("points", 1, MOST_POINTS, 0)));
    if (asked.interval > 0 && names.isEmpty()) {
      throw new HttpError(400, "`interval` needs an `aggregate`, such as TimeAverage2.");
    }
    if (Stream.of(asked.bounds, !names.isEmpty(), asked.points > 0).filter(on -> on).count() > 1) {
      throw new HttpError(400, "Give only one of `bounds`, `aggregate` and `points`.");
    }
    return asked;
  }
}
