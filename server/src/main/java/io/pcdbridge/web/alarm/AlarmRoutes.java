package io.pcdbridge.web.alarm;

import com.google.gson.JsonElement;
import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Role;
import io.pcdbridge.alarm.Alarm;
import io.pcdbridge.alarm.AlarmAction;
import io.pcdbridge.alarm.AlarmId;
import io.pcdbridge.alarm.AlarmOutcome;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The list of present alarms, and acknowledging them. */
public final class AlarmRoutes {
  private static final int MOST_LISTED = 5000;
  private static final int MOST_ACKNOWLEDGED = 1000;
  private static final int LONGEST_ID = 1000;

  /** An acknowledgement changes no alarm's place. */
  private static final Comparator<Alarm> ORDER =
      Comparator.comparingInt(Alarm::severity)
          .thenComparingLong(alarm -> alarm.active().since())
          .reversed()
          .thenComparing(alarm -> alarm.id().name());

  private final Alarms alarms;

  private record Listing(
      List<Map<String, Object>> alarms,
      boolean more,
      int total,
      long active,
      long unacknowledged,
      boolean standby) {}

  public AlarmRoutes(Alarms alarms) {
    this.alarms = alarms;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(Route.API + "alarms", Role.VIEWER, this::list).with(Route.Trait.SHOWS_EVENTS),
        Route.change("POST", Route.API + "alarms/acknowledge", Role.OPERATOR, this::acknowledge)
            .auditedAs(AlarmRoutes::refusedAttempt));
  }

  private HttpReply list(HttpCall call) {
    AlarmFilter filter = AlarmFilter.of(call);
    int offset = call.integer("offset", 0, Integer.MAX_VALUE, 0);
    int limit = call.integer("limit", 1, MOST_LISTED, MOST_LISTED);
    List<Alarms.Current> all = alarms.current();
    List<Alarms.Current> wanted =
        all.stream()
            .filter(each -> filter.wants(each.alarm()))
            .sorted(Comparator.comparing(Alarms.Current::alarm, ORDER))
            .skip(offset)
            .toList();
    return HttpReply.json(
        new Listing(
            wanted.stream()
                .limit(limit)
                .map(each -> AlarmJson.present(each.alarm(), each.quality()))
                .toList(),
            wanted.size() > limit,
            all.size(),
            all.stream().filter(each -> each.alarm().active().on()).count(),
            all.stream().filter(each -> !each.alarm().acknowledged().on()).count(),
            alarms.standsBy()));
  }

  private HttpReply acknowledge(HttpCall call) {
    List<AlarmAction> actions = actionsOf(call);
    Caller caller = call.caller();
    List<AlarmOutcome> outcomes = alarms.perform(caller, actions);
    var results = new ArrayList<Map<String, Object>>();
    for (int i = 0; i < actions.size(); i++) {
      Map<String, Object> result = new LinkedHashMap<>();
      result.put("id", actions.get(i).alarm().toString());
      result.putAll(describe(outcomes.get(i), caller));
      results.add(result);
    }
    AlarmOutcome first =
        outcomes.stream()
            .filter(outcome -> outcome != AlarmOutcome.DONE)
            .findFirst()
            .orElse(AlarmOutcome.DONE);
    Map<String, Object> answer = describe(first, caller);
    answer.put("results", results);
    int status = first == AlarmOutcome.DONE ? 200 : first == AlarmOutcome.DENIED ? 403 : 409;
    return HttpReply.json(answer).withStatus(status);
  }

  private static Map<String, Object> describe(AlarmOutcome outcome, Caller caller) {
    var fields = new LinkedHashMap<String, Object>();
    fields.put("status", outcome.status());
    if (outcome == AlarmOutcome.DENIED) {
      fields.put("error", caller.permissions().denial(Role.OPERATOR));
    } else if (outcome != AlarmOutcome.DONE) {
      fields.put("error", outcome.cause());
    }
    return fields;
  }

  /** The same audit lines as for a call over OPC UA that is refused. */
  private static List<AuditLog.Event> refusedAttempt(HttpCall call) {
    try {
      return actionsOf(call).stream().map(each -> each.auditLine(AlarmOutcome.DENIED)).toList();
    } catch (HttpError notUnderstood) {
      return Route.plainAttempt(call);
    }
  }

  private static List<AlarmAction> actionsOf(HttpCall call) {
    JsonFields body = JsonFields.of(call.json(), "alarms", "comment");
    Optional<String> comment =
        Optional.of(body.text("comment", AlarmAction.LONGEST_COMMENT))
            .filter(text -> !text.isEmpty());
    List<JsonElement> named = body.list("alarms", MOST_ACKNOWLEDGED);
    if (named.isEmpty()) {
      throw new HttpError(400, "`alarms` is empty. Name each alarm by its `id` and `eventId`.");
    }
    return named.stream().map(each -> actionOf(each, comment)).toList();
  }

  private static AlarmAction actionOf(JsonElement given, Optional<String> comment) {
    JsonFields fields = JsonFields.of(given, "id", "eventId");
    String id = fields.text("id", LONGEST_ID);
    String eventId = fields.text("eventId", LONGEST_ID).toLowerCase(Locale.ROOT);
    if (eventId.isEmpty()) {
      throw new HttpError(
          400, "Give each alarm's `eventId`, so that no newer occurrence is acknowledged unseen.");
    }
    String plain =
        id.startsWith(TagPath.NODE_ID_PREFIX) ? id.substring(TagPath.NODE_ID_PREFIX.length()) : id;
    AlarmId alarm =
        AlarmId.parse(plain)
            .orElseThrow(
                () ->
                    new HttpError(
                        400,
                        "`%s` is no `id` of an alarm, such as @Alarm.boiler.Supply."
                            .formatted(SafeText.shorten(id, 80))));
    return new AlarmAction(AlarmAction.Verb.ACKNOWLEDGE, alarm, eventId, comment);
  }
}
