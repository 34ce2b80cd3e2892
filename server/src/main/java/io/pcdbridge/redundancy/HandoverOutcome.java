package io.pcdbridge.redundancy;

/**
 * How a handover ended.
 *
 * @param message the same in words, with the cause
 */
public record HandoverOutcome(Kind kind, String message) {
  public enum Kind {
    /** The partner holds the lease. */
    DONE,
    /** Refused, and nothing has changed. So also for the next three. */
    NO_PAIR,
    NOT_ACTIVE,
    PARTNER_NOT_READY,
    NO_ETCD,
    /** This server stood by, but the partner did not take the lease. It takes it back if it can. */
    NOT_TAKEN
  }

  public boolean done() {
    return kind == Kind.DONE;
  }
}
