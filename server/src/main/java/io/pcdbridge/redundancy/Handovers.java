package io.pcdbridge.redundancy;

import io.pcdbridge.access.AuditLog;
import java.util.List;

/** What every way to ask for a handover shares. */
public final class Handovers {
  /** The action in the audit log. */
  public static final String ACTION = "handover";

  public static final String BY_ADMIN = "an admin has asked for a handover";

  private Handovers() {}

  /** Waits for the outcome, and adds it to the audit log. The caller has checked the right. */
  public static HandoverOutcome ask(Pair pair, AuditLog audit, String user, String address) {
    HandoverOutcome outcome = pair.handOver(BY_ADMIN).join();
    audit.record(user, address, List.of(new AuditLog.Event(ACTION, "", "", status(outcome))));
    return outcome;
  }

  /** The name of its OPC UA status code. */
  public static String status(HandoverOutcome outcome) {
    return switch (outcome.kind()) {
      case DONE -> "Good";
      case NO_PAIR -> "Bad_NotSupported";
      case NOT_ACTIVE -> "Bad_InvalidState";
      case PARTNER_NOT_READY, NO_ETCD -> "Bad_ResourceUnavailable";
      case NOT_TAKEN -> "Bad_Timeout";
    };
  }
}
