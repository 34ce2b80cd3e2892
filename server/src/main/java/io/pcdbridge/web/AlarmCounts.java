package io.pcdbridge.web;

import io.pcdbridge.alarm.Alarm;
import io.pcdbridge.alarm.Alarms;
import java.util.List;

/** How many alarms need attention. One alarm can be in both counts. */
record AlarmCounts(long active, long unacknowledged) {
  static AlarmCounts of(Alarms alarms) {
    List<Alarm> listed = alarms.retained();
    return new AlarmCounts(
        listed.stream().filter(alarm -> alarm.active().on()).count(),
        listed.stream().filter(alarm -> !alarm.acknowledged().on()).count());
  }
}
