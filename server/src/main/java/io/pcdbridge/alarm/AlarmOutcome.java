package io.pcdbridge.alarm;

/** How an {@link AlarmAction} ended. */
public enum AlarmOutcome {
  DONE("Good", ""),
  DENIED("Bad_UserAccessDenied", "this needs the role operator, on a server that is not read-only"),
  STANDBY("Bad_NoCommunication", "this server is on standby; its partner has the alarms"),
  NO_SUCH_ALARM("Bad_NodeIdUnknown", "there is no such alarm"),
  UNKNOWN_EVENT(
      "Bad_EventIdUnknown",
      "the EventId is not of this alarm, or the alarm has been raised again since that event"),
  ALREADY_ACKNOWLEDGED("Bad_ConditionBranchAlreadyAcked", "the alarm is already acknowledged"),
  ALREADY_ENABLED("Bad_ConditionAlreadyEnabled", "the alarm is already enabled"),
  ALREADY_DISABLED("Bad_ConditionAlreadyDisabled", "the alarm is already disabled"),
  DISABLED("Bad_ConditionDisabled", "the alarm is disabled"),
  COMMENT_TOO_LONG(
      "Bad_InvalidArgument",
      "a comment may have at most " + AlarmAction.LONGEST_COMMENT + " characters");

  private final String status;
  private final String cause;

  AlarmOutcome(String status, String cause) {
    this.status = status;
    this.cause = cause;
  }

  /** The name of its OPC UA status code. */
  public String status() {
    return status;
  }

  /** For the user; empty if it was done. */
  public String cause() {
    return cause;
  }
}
