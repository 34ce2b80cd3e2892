package io.pcdbridge.alarm;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.plant.TagPath;
import java.util.Locale;
import java.util.Optional;

/**
 * What an operator asks of an alarm.
 *
 * @param eventId of the event that the operator saw, in hexadecimal; empty to enable or disable
 * @param comment absent leaves the alarm's comment as it is, and an empty text removes it
 */
public record AlarmAction(Verb verb, AlarmId alarm, String eventId, Optional<String> comment) {
  public static final int LONGEST_COMMENT = 1000;

  /** In lower case, these are the actions of the audit log. */
  public enum Verb {
    ACKNOWLEDGE,
    COMMENT,
    ENABLE,
    DISABLE;

    public boolean takesEventId() {
      return this == ACKNOWLEDGE || this == COMMENT;
    }
  }

  public static AlarmAction of(Verb verb, AlarmId alarm) {
    return new AlarmAction(verb, alarm, "", Optional.empty());
  }

  public AuditLog.Event auditLine(AlarmOutcome outcome) {
    return new AuditLog.Event(
        verb.name().toLowerCase(Locale.ROOT),
        TagPath.NODE_ID_PREFIX + alarm,
        eventId + comment.map(text -> " " + text).orElse(""),
        outcome.status());
  }
}
