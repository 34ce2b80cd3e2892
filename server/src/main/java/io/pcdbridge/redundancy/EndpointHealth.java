package io.pcdbridge.redundancy;

/**
 * How one member of etcd last answered.
 *
 * @param fault empty if it answered well
 */
public record EndpointHealth(String url, String fault) {
  public boolean healthy() {
    return fault.isEmpty();
  }
}
