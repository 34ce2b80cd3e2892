package io.pcdbridge.web.alarm;

import io.pcdbridge.access.Role;
import io.pcdbridge.alarm.AlarmEvents;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.text.SampleJson;
import io.pcdbridge.web.history.AskedTimes;
import io.pcdbridge.web.history.HistoryAnswers;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.Route;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The past changes of alarms and the plant's other events, from the history. */
public final class EventRoutes {
  private static final String PATH = Route.API + "events";
  private static final List<String> SAME_FOR_EACH_PAGE =
      List.of("search", "minSeverity", "onlyAlarms", "limit");
  private static final int MOST_IN_A_PAGE = 5000;
  private static final int USUAL_PAGE = 200;

  private final HistoryAnswers answers;
  private final Clock clock;

  private record Listing(List<Event> events, @Nullable String next) {}

  private record Event(
      String time,
      String eventId,
      String kind,
      String source,
      int severity,
      String message,
      @Nullable Map<String, Object> alarm) {
    static Event of(StoredEvent stored) {
      return new Event(
          SampleJson.time(stored.epochMillis()),
          stored.id(),
          stored.kind(),
          stored.source(),
          stored.severity(),
          stored.message(),
          AlarmEvents.toAlarm(stored).map(AlarmJson::past).orElse(null));
    }
  }

  public EventRoutes(HistoryAnswers answers, Clock clock) {
    this.answers = answers;
    this.clock = clock;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(PATH, Role.VIEWER, this::page).with(Route.Trait.SHOWS_EVENTS),
        Route.get(PATH + ".csv", Role.VIEWER, this::csv).with(Route.Trait.SHOWS_EVENTS));
  }

  private HttpReply page(HttpCall call) {
    AskedTimes times = AskedTimes.of(call, clock);
    AlarmFilter filter = AlarmFilter.of(call);
    int limit = call.integer("limit", 1, MOST_IN_A_PAGE, USUAL_PAGE);
    return answers.page(
        call,
        (source, timeIsUp) -> {
          var page = new EventPage(filter, limit, timeIsUp);
          List<StoredEvent> events = page.read(source, times, call.parameter("after"));
          return HttpReply.json(
              new Listing(
                  events.stream().map(Event::of).toList(),
                  page.reached()
                      .map(place -> times.next(PATH, call, SAME_FOR_EACH_PAGE, place))
                      .orElse(null)));
        });
  }

  private HttpReply csv(HttpCall call) {
    AskedTimes times = AskedTimes.of(call, clock);
    AlarmFilter filter = AlarmFilter.of(call);
    List<String> titles = List.of("change", "user", "comment");
    return answers.csv(
        call,
        "events",
        times,
        csv -> csv.events(times.forwards(), filter::wants, titles, EventRoutes::alarmCells));
  }

  private static List<String> alarmCells(StoredEvent event) {
    return AlarmEvents.toAlarm(event)
        .map(alarm -> List.of(AlarmJson.change(alarm), alarm.user(), alarm.comment()))
        .orElse(List.of("", "", ""));
  }
}
