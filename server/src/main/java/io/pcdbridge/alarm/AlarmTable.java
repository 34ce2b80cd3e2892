package io.pcdbridge.alarm;

import io.pcdbridge.core.time.Loop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The states of the alarms to which something has happened. Any other alarm costs no memory. */
final class AlarmTable {
  private final Loop clock;
  private final Map<AlarmId, Alarm> states = new LinkedHashMap<>();
  private List<Alarm> events = new ArrayList<>();
  private List<AlarmId> removed = new ArrayList<>();
  private boolean acknowledgementSpent;

  AlarmTable(Loop clock, List<Alarm> restored) {
    this.clock = clock;
    restored.forEach(alarm -> states.put(alarm.id(), alarm));
  }

  @Nullable Alarm stored(AlarmId id) {
    return states.get(id);
  }

  Alarm state(AlarmId id, Finding finding) {
    Alarm alarm = states.get(id);
    return alarm != null ? alarm : AlarmChange.untouched(id, finding);
  }

  List<Alarm> all() {
    return List.copyOf(states.values());
  }

  AlarmChange change(Alarm alarm) {
    return new AlarmChange(alarm, clock.epochMillis());
  }

  /** Only an alarm that is on operators' lists, or comes onto them, has events for its source. */
  void follow(AlarmId id, Finding finding) {
    Alarm before = states.get(id);
    if (before == null) {
      if (finding.level() == AlarmLevel.NORMAL) {
        return;
      }
      before = AlarmChange.untouched(id, finding);
    }
    AlarmChange change = change(before).follow(finding);
    Alarm after = change.withoutEvent();
    if (after.equals(before)) {
      return;
    }
    if (before.retained() || after.retained()) {
      report(change);
    } else {
      states.put(id, after);
    }
  }

  void report(AlarmChange change) {
    Alarm alarm = change.asEvent();
    Alarm before = states.put(alarm.id(), alarm);
    events.add(alarm);
    if (before != null && before.acknowledged().on()) {
      boolean ended = before.active().on() && !alarm.active().on();
      acknowledgementSpent |= ended || !alarm.acknowledged().on();
    }
  }

  /** Ends an alarm that can no longer end by itself, so that no client keeps it. */
  void withdraw(AlarmId id, String why) {
    Alarm alarm = states.get(id);
    if (alarm != null && alarm.retained()) {
      report(change(alarm).withdraw(why));
    }
  }

  void remove(AlarmId id) {
    withdraw(id, "has been removed from the configuration");
    if (states.remove(id) != null) {
      removed.add(id);
    }
  }

  /** Without events. */
  void clear() {
    removed.addAll(states.keySet());
    states.clear();
  }

  /** The events since the last call, in order. */
  List<Alarm> takeEvents() {
    List<Alarm> taken = events;
    events = new ArrayList<>();
    return taken;
  }

  /** Whether an acknowledged alarm has ended, got worse or been raised since the last call. */
  boolean takeAcknowledgementSpent() {
    boolean taken = acknowledgementSpent;
    acknowledgementSpent = false;
    return taken;
  }

  List<AlarmId> takeRemoved() {
    List<AlarmId> taken = removed;
    removed = new ArrayList<>();
    return taken;
  }
}
