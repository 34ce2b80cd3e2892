package io.pcdbridge.alarm;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.plant.AlarmRule;
import io.pcdbridge.scan.Quality;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The next state of an alarm, put together step by step. All rules of the life cycle are here. */
final class AlarmChange {
  private static final int WAITING = StatusCodeNumbers.of(Quality.WAITING_FOR_INITIAL_DATA);

  /** Of an alarm's events, the first and the latest few stay good for an acknowledgement. */
  private static final int MOST_EVENT_IDS = 16;

  private final Alarm before;
  private final long now;
  private List<String> eventIds;
  private AlarmLevel level;
  private @Nullable Long faultValue;
  private boolean acknowledged;
  private boolean enabled;
  private int severity;
  private String message;
  private int quality;
  private AlarmRule.@Nullable Levels limits;
  private String comment;
  private String user;

  AlarmChange(Alarm before, long now) {
    this.before = before;
    this.now = now;
    eventIds = before.eventIds();
    level = before.level();
    faultValue = before.faultValue();
    acknowledged = before.acknowledged().on();
    enabled = before.enabled().on();
    severity = before.severity();
    message = before.message();
    quality = before.quality();
    limits = before.limits();
    comment = before.comment();
    user = before.user();
  }

  /** An alarm to which nothing has happened. It is not stored, so its EventId is derived. */
  static Alarm untouched(AlarmId id, Finding finding) {
    var on = new Alarm.Flag(true, 0);
    return new Alarm(
        id,
        finding.kind(),
        List.of(hex(UUID.nameUUIDFromBytes(id.toString().getBytes(UTF_8)))),
        0,
        AlarmLevel.NORMAL,
        null,
        new Alarm.Flag(false, 0),
        on,
        on,
        finding.severity(),
        0,
        aboutItself(id, "is not active"),
        finding.quality(),
        finding.limits(),
        "",
        "");
  }

  /** Takes over what the source shows. Of that, a disabled alarm takes only quality and limits. */
  AlarmChange follow(Finding finding) {
    limits = finding.limits();
    // The wait after a restart or a reload is short, and not worth an event.
    if (finding.quality() != WAITING) {
      quality = finding.quality();
    }
    if (!enabled) {
      return this;
    }
    boolean otherFault = finding.faultValue() != null && !finding.faultValue().equals(faultValue);
    if (otherFault || !level.includes(finding.level())) {
      raise();
    }
    if (finding.level() != AlarmLevel.NORMAL) {
      // The end keeps the severity, so that a client that filters by severity gets it too.
      severity = finding.severity();
      message = finding.message();
    } else if (level != AlarmLevel.NORMAL) {
      message = finding.message();
    }
    level = finding.level();
    faultValue = finding.faultValue();
    return this;
  }

  AlarmChange acknowledge() {
    acknowledged = true;
    return this;
  }

  AlarmChange comment(String text) {
    comment = text;
    return this;
  }

  AlarmChange by(String name) {
    user = name;
    return this;
  }

  AlarmChange enable() {
    enabled = true;
    message = aboutItself(before.id(), "is enabled");
    return this;
  }

  AlarmChange disable() {
    enabled = false;
    return withdraw("is disabled");
  }

  /** Takes it off operators' lists, acknowledged or not. */
  AlarmChange withdraw(String why) {
    level = AlarmLevel.NORMAL;
    faultValue = null;
    acknowledged = true;
    message = aboutItself(before.id(), why);
    return this;
  }

  /** For an alarm that has just left the list. The stored format has only the message to tell. */
  static boolean isWithdrawal(Alarm alarm) {
    return alarm.message().startsWith(aboutItself(alarm.id(), ""));
  }

  private static String aboutItself(AlarmId id, String what) {
    return "The alarm of " + id.name() + " " + what;
  }

  /** The new state, with the EventId and the time of the old one. */
  Alarm withoutEvent() {
    return state(before.eventIds(), before.epochMillis());
  }

  Alarm asEvent() {
    List<String> ids = new ArrayList<>(eventIds);
    if (ids.size() == MOST_EVENT_IDS) {
      ids.remove(1);
    }
    ids.add(hex(UUID.randomUUID()));
    return state(List.copyOf(ids), now);
  }

  /** A new, worse or other fault. No EventId from before it can acknowledge it. */
  private void raise() {
    eventIds = List.of();
    acknowledged = false;
    if (!before.retained() && before.enabled().on()) {
      comment = "";
      user = "";
    }
  }

  private Alarm state(List<String> ids, long time) {
    return new Alarm(
        before.id(),
        before.kind(),
        ids,
        time,
        level,
        faultValue,
        before.active().set(level != AlarmLevel.NORMAL, now),
        before.acknowledged().set(acknowledged, now),
        before.enabled().set(enabled, now),
        severity,
        severity == before.severity() ? before.lastSeverity() : before.severity(),
        message,
        quality,
        limits,
        comment,
        user);
  }

  private static String hex(UUID id) {
    return id.toString().replace("-", "");
  }
}
