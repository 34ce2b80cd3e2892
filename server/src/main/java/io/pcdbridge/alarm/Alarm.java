package io.pcdbridge.alarm;

import io.pcdbridge.plant.AlarmRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An alarm as its latest event reported it. Times are in milliseconds since 1970, and 0 for never.
 *
 * @param eventIds of its events since it was last raised, in hexadecimal, the latest at the end.
 *     Only these can acknowledge it
 * @param faultValue which of the values in {@code when} the tag has; null for any other alarm
 * @param lastSeverity the severity before the latest change of severity; 0 if there was none
 * @param quality the OPC UA status code of what it watches
 * @param limits null unless it is a level alarm
 * @param user who last acknowledged it, commented on it, or enabled or disabled it; may be empty
 */
public record Alarm(
    AlarmId id,
    AlarmKind kind,
    List<String> eventIds,
    long epochMillis,
    AlarmLevel level,
    @Nullable Long faultValue,
    Flag active,
    Flag acknowledged,
    Flag enabled,
    int severity,
    int lastSeverity,
    String message,
    int quality,
    AlarmRule.@Nullable Levels limits,
    String comment,
    String user) {

  /** A state that is on or off, and when that last changed. */
  public record Flag(boolean on, long since) {
    Flag set(boolean wanted, long now) {
      return wanted == on ? this : new Flag(wanted, now);
    }
  }

  /** What an event was about. */
  public enum Change {
    /** Also if an acknowledged alarm got worse. */
    RAISED,
    ENDED,
    ACKNOWLEDGED,
    ENABLED,
    DISABLED,
    /** The server took it off the list, as when its rule was removed. */
    WITHDRAWN,
    /** Its level, fault, quality, comment or severity. */
    CHANGED
  }

  /** Follows from the times of its flags, so it is known for stored events too. */
  public Change latestChange() {
    if (enabled.since == epochMillis) {
      return !enabled.on ? Change.DISABLED : active.on ? Change.RAISED : Change.ENABLED;
    }
    boolean acknowledgedNow = acknowledged.on && acknowledged.since == epochMillis;
    if (!active.on && (acknowledgedNow || active.since == epochMillis)) {
      if (AlarmChange.isWithdrawal(this)) {
        return Change.WITHDRAWN;
      }
      return acknowledgedNow ? Change.ACKNOWLEDGED : Change.ENDED;
    }
    if (acknowledgedNow) {
      return Change.ACKNOWLEDGED;
    }
    boolean raised = active.since == epochMillis || acknowledged.since == epochMillis;
    return raised ? Change.RAISED : Change.CHANGED;
  }

  public String eventId() {
    return eventIds.get(eventIds.size() - 1);
  }

  /** Whether it belongs in an operator's list: it is active, or not yet acknowledged. */
  public boolean retained() {
    return enabled.on && (active.on || !acknowledged.on);
  }
}
