package io.pcdbridge.web.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.Role;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.export.TimeArgument;
import io.pcdbridge.history.query.Intervals;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.SampleJson;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.http.WebJson;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The routes that read recorded values. As for HistoryRead, they need the role viewer. */
public final class HistoryRoutes {
  private static final String OF_A_TAG = Route.API + "history/";
  private static final int MOST_IN_A_PAGE = 10_000;
  private static final int MOST_TAGS = 100;
  private static final int LONGEST_QUOTE = 200;

  private final LivePlant plant;
  private final HistoryAnswers answers;
  private final Clock clock;

  public HistoryRoutes(LivePlant plant, HistoryAnswers answers, Clock clock) {
    this.plant = plant;
    this.answers = answers;
    this.clock = clock;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(OF_A_TAG + "{tag}", Role.VIEWER, this::ofOneTag),
        Route.get(Route.API + "history.csv", Role.VIEWER, this::ofManyTags));
  }

  private HttpReply ofOneTag(HttpCall call) {
    return answer(call, List.of(call.pathParameter("tag")), wantsCsv(call));
  }

  private HttpReply ofManyTags(HttpCall call) {
    List<String> names = call.parameters("tag").stream().distinct().toList();
    if (names.isEmpty() || names.size() > MOST_TAGS) {
      throw new HttpError(400, "Name 1 to " + MOST_TAGS + " tags, as in tag=a.B&tag=a.C.");
    }
    return answer(call, names, true);
  }

  private static boolean wantsCsv(HttpCall call) {
    return switch (call.parameter("format")) {
      case "" -> call.header("Accept").startsWith("text/csv");
      case "csv", "CSV" -> true;
      case "json", "JSON" -> false;
      default -> throw new HttpError(400, "`format` is json or csv.");
    };
  }

  private HttpReply answer(HttpCall call, List<String> names, boolean csv) {
    var tags = new ArrayList<Series>();
    for (String name : names) {
      TagPath path = TagPath.parseNodeId(name).orElseThrow(() -> unknown(name));
      Tag tag =
          plant
              .device(path.device())
              .filter(device -> !path.raw())
              .map(device -> device.config().tags().get(path.name()))
              .orElseThrow(() -> unknown(name));
      if (tag.details().history() == null) {
        return HistoryAnswers.notRecorded(
            "`" + path + "` is not recorded. Give it the key `history = true`.");
      }
      tags.add(Series.of(path, tag));
    }
    AskedTimes times = AskedTimes.of(call, clock);
    HistoryParameters asked = HistoryParameters.of(call, tags);
    return csv
        ? csv(call, tags, times, asked)
        : answers.page(
            call, (source, timeIsUp) -> page(call, tags.get(0), times, asked, source, timeIsUp));
  }

  private static HttpError unknown(String name) {
    return new HttpError(
        404,
        "There is no tag `%s`. Only configured tags have a history; write one as DEVICE.TAG."
            .formatted(SafeText.shorten(name, LONGEST_QUOTE)));
  }

  private HttpReply csv(
      HttpCall call, List<Series> tags, AskedTimes times, HistoryParameters asked) {
    if (asked.points() > 0) {
      throw new HttpError(400, "`points` does not go with CSV. Use `aggregate` and `interval`.");
    }
    var intervals = new Intervals(times.from(), times.to(), (double) asked.interval());
    return answers.csv(
        call,
        tags.size() == 1 ? tags.get(0).path().toString() : "history",
        times,
        csv -> {
          if (asked.aggregates().isEmpty()) {
            csv.samples(tags, times.forwards(), asked.bounds());
          } else {
            csv.aggregates(tags, asked.aggregates(), intervals);
          }
        });
  }

  private HttpReply page(
      HttpCall call,
      Series tag,
      AskedTimes times,
      HistoryParameters asked,
      HistorySource source,
      BooleanSupplier timeIsUp) {
    int limit = call.integer("limit", 1, MOST_IN_A_PAGE, MOST_IN_A_PAGE);
    var reads = new SampleReads(source, tag, times, after(call, times), timeIsUp);
    // Asked first, or a sample that is stored meanwhile would be missing from the time it covers.
    long recordedUntil = source.recordedUntil();
    SamplePage page;
    if (!asked.aggregates().isEmpty()) {
      page = reads.aggregated(asked.aggregates(), asked.interval(), limit);
    } else if (asked.points() > 0) {
      page = reads.reduced(asked.points(), limit);
    } else {
      page = reads.raw(limit, asked.bounds());
    }
    String next = null;
    if (page.reached().isPresent()) {
      String path = OF_A_TAG + AskedTimes.encoded(tag.path().toString());
      String reached = SampleJson.time(page.reached().getAsLong());
      next = times.next(path, call, HistoryParameters.NAMES, reached);
    }
    String json = SamplePageJson.of(tag, page, recordedUntil, next);
    return HttpReply.ok(WebJson.TYPE, json.getBytes(UTF_8));
  }

  private long after(HttpCall call, AskedTimes times) {
    String after = call.parameter("after");
    return after.isEmpty()
        ? SampleReads.FIRST_PAGE
        : AskedTimes.orBadRequest(
                () -> TimeArgument.moment("after", after, clock.instant().atZone(times.zone())))
            .toEpochMilli();
  }
}
