package io.pcdbridge.web.alarm;

import io.pcdbridge.alarm.Alarm;
import io.pcdbridge.alarm.AlarmEvents;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Which alarms or events a request wants.
 *
 * @param words in lower case; each must be in the source, the message or the comment
 */
record AlarmFilter(List<String> words, int minSeverity, boolean onlyAlarms) {
  private static final int LONGEST_SEARCH = 200;
  private static final int HIGHEST_SEVERITY = 1000;

  static AlarmFilter of(HttpCall call) {
    String search = call.parameter("search");
    if (search.length() > LONGEST_SEARCH) {
      throw new HttpError(400, "search is longer than " + LONGEST_SEARCH + " characters");
    }
    return new AlarmFilter(
        search.isBlank() ? List.of() : List.of(lower(search).strip().split("\\s+", -1)),
        call.integer("minSeverity", 0, HIGHEST_SEVERITY, 0),
        call.flag("onlyAlarms"));
  }

  boolean wants(Alarm alarm) {
    return alarm.severity() >= minSeverity
        && hasWords(alarm.id().name(), alarm.message(), alarm.comment());
  }

  boolean wants(StoredEvent event) {
    Optional<Alarm> alarm = AlarmEvents.toAlarm(event);
    return alarm.isPresent()
        ? wants(alarm.get())
        : !onlyAlarms
            && event.severity() >= minSeverity
            && hasWords(event.source(), event.message());
  }

  private boolean hasWords(String... texts) {
    return words.isEmpty() || words.stream().allMatch(lower(String.join("\n", texts))::contains);
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
