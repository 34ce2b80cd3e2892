package io.pcdbridge.alarm;

import io.pcdbridge.access.Caller;
import org.jspecify.annotations.Nullable;

/** Decides on what an operator asks, and does it. */
final class OperatorActions {
  private OperatorActions() {}

  /**
   * Changes nothing unless the outcome is {@link AlarmOutcome#DONE}.
   *
   * @param finding null if there is no such alarm
   */
  static AlarmOutcome perform(
      AlarmTable table, Caller caller, AlarmAction action, @Nullable Finding finding) {
    if (!caller.permissions().mayWrite()) {
      return AlarmOutcome.DENIED;
    }
    if (finding == null) {
      return AlarmOutcome.NO_SUCH_ALARM;
    }
    Alarm alarm = table.state(action.alarm(), finding);
    AlarmOutcome outcome = judge(alarm, action);
    boolean ignored = action.verb() == AlarmAction.Verb.COMMENT && action.comment().isEmpty();
    if (outcome == AlarmOutcome.DONE && !ignored) {
      AlarmChange change = table.change(alarm).by(caller.user());
      action.comment().ifPresent(change::comment);
      table.report(
          switch (action.verb()) {
            case ACKNOWLEDGE -> change.acknowledge();
            case COMMENT -> change;
            case ENABLE -> change.enable().follow(finding);
            case DISABLE -> change.disable();
          });
    }
    return outcome;
  }

  private static AlarmOutcome judge(Alarm alarm, AlarmAction action) {
    boolean enabled = alarm.enabled().on();
    if (action.verb() == AlarmAction.Verb.ENABLE) {
      return enabled ? AlarmOutcome.ALREADY_ENABLED : AlarmOutcome.DONE;
    }
    if (action.verb() == AlarmAction.Verb.DISABLE) {
      return enabled ? AlarmOutcome.DONE : AlarmOutcome.ALREADY_DISABLED;
    }
    if (!enabled) {
      return AlarmOutcome.DISABLED;
    }
    if (!alarm.eventIds().contains(action.eventId())) {
      return AlarmOutcome.UNKNOWN_EVENT;
    }
    if (action.verb() == AlarmAction.Verb.ACKNOWLEDGE && alarm.acknowledged().on()) {
      return AlarmOutcome.ALREADY_ACKNOWLEDGED;
    }
    return action.comment().orElse("").length() > AlarmAction.LONGEST_COMMENT
        ? AlarmOutcome.COMMENT_TOO_LONG
        : AlarmOutcome.DONE;
  }
}
