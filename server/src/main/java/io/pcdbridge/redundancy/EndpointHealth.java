package io.pcdbridge.redundancy;

/**
 * How one member of etcd last answered.
 *
 * @param fault empty if it answered well
 */
public record EndpointHealth(String url, String fault) {
  /** The fault of a member until its first request has ended. */
  public static final String NOT_ASKED = "no answer yet";

  public boolean healthy() {
    return fault.isEmpty();
  }

  public boolean hasFailed() {
    return !healthy() && !fault.equals(NOT_ASKED);
  }
}
