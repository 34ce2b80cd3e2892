package io.pcdbridge.access;

import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.StatusNames;

/** How a {@link WriteAttempt} ended. */
public sealed interface WriteOutcome {
  /** The name of the OPC UA status code, as in {@code Bad_NotWritable}. */
  String status();

  /** For the user; empty if the write succeeded. */
  String cause();

  /** The tag is read-only, or the engine has given its result. */
  record Finished(Result result) implements WriteOutcome {
    @Override
    public String status() {
      return StatusNames.of(result.quality());
    }

    @Override
    public String cause() {
      return result.cause();
    }
  }

  /** The caller lacks the role, or the server is read-only. Nothing was sent. */
  record Denied(String cause) implements WriteOutcome {
    @Override
    public String status() {
      return "Bad_UserAccessDenied";
    }
  }

  /** The attempt itself was wrong. Nothing was sent. */
  record Rejected(WriteAttempt.Invalid reason) implements WriteOutcome {
    @Override
    public String status() {
      return reason.status();
    }

    @Override
    public String cause() {
      return String.valueOf(reason.getMessage());
    }
  }
}
