package io.pcdbridge.web.alarm;

import io.pcdbridge.alarm.Alarm;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.text.SampleJson;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** An alarm as the API gives it. */
final class AlarmJson {
  private AlarmJson() {}

  /** In the list of present alarms. */
  static Map<String, Object> present(Alarm alarm, int quality) {
    Map<String, Object> fields = state(alarm, quality);
    fields.put("source", alarm.id().name());
    fields.put("severity", alarm.severity());
    fields.put("message", alarm.message());
    fields.put("since", SampleJson.time(alarm.active().since()));
    fields.put("time", SampleJson.time(alarm.epochMillis()));
    fields.put("eventId", alarm.eventId());
    fields.put("firstEventId", alarm.eventIds().get(0));
    return fields;
  }

  /** Within a past event, which has the other fields. */
  static Map<String, Object> past(Alarm alarm) {
    Map<String, Object> fields = state(alarm, alarm.quality());
    fields.put("change", change(alarm));
    return fields;
  }

  static String change(Alarm alarm) {
    return word(alarm.latestChange());
  }

  private static Map<String, Object> state(Alarm alarm, int quality) {
    var fields = new LinkedHashMap<String, Object>();
    fields.put("id", alarm.id().toString());
    fields.put("alarmOf", word(alarm.id().source()));
    fields.put("state", alarm.enabled().on() ? alarm.level().title() : "Disabled");
    fields.put("active", alarm.active().on());
    fields.put("acknowledged", alarm.acknowledged().on());
    fields.put("quality", StatusCodeNumbers.name(quality));
    fields.put("user", alarm.user());
    fields.put("comment", alarm.comment());
    return fields;
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
