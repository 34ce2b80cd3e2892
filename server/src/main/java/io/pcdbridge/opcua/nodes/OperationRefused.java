package io.pcdbridge.opcua.nodes;

/** One operation of a request goes no further. */
final class OperationRefused extends Exception {
  private static final long serialVersionUID = 1;

  private final transient OperationResult verdict;

  OperationRefused(OperationResult verdict) {
    super(verdict.cause(), null, false, false);
    this.verdict = verdict;
  }

  OperationRefused(long status, String cause) {
    this(new OperationResult(status, cause));
  }

  OperationResult verdict() {
    return verdict;
  }
}
