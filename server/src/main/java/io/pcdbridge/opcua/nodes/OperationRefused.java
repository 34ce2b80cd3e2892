package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.opcua.security.Statuses;

/** One operation of a request goes no further. */
final class OperationRefused extends WriteAttempt.Invalid {
  private static final long serialVersionUID = 1;

  private final transient OperationResult result;

  OperationRefused(OperationResult result) {
    super(Statuses.name(result.status()), result.cause());
    this.result = result;
  }

  OperationRefused(long status, String cause) {
    this(new OperationResult(status, cause));
  }

  OperationResult result() {
    return result;
  }
}
