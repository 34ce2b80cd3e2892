package io.pcdbridge.access;

import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.StatusNames;

/** How a {@link WriteAttempt} ended. */
public sealed interface WriteOutcome {
  /** The name of the OPC UA status code, as in {@code Bad_NotWritable}. */
  String status();

  /** For the user; empty if the write succeeded. */
  String cause();

  /** What became of the device, which the status alone does not tell. */
  default Effect effect() {
    return Effect.NOT_SENT;
  }

  /** What a write has done to its device. */
  enum Effect {
    WRITTEN,
    NOT_SENT,
    /** The device got it, and did not take it. */
    REFUSED,
    UNKNOWN
  }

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

    @Override
    public Effect effect() {
      return switch (result.quality()) {
        case GOOD -> Effect.WRITTEN;
        case TIMEOUT,
            LAST_USABLE_VALUE,
            WAITING_FOR_INITIAL_DATA,
            NOT_READABLE,
            CONFIGURATION_ERROR ->
            Effect.UNKNOWN;
        // Also the status of a refused read that had to come before the write.
        case DEVICE_FAILURE -> cause().startsWith("not sent") ? Effect.NOT_SENT : Effect.REFUSED;
        case NO_COMMUNICATION,
            OUT_OF_SERVICE,
            NOT_WRITABLE,
            NOT_SUPPORTED,
            SENSOR_FAILURE,
            TYPE_MISMATCH,
            OUT_OF_RANGE,
            TOO_MANY_OPERATIONS ->
            Effect.NOT_SENT;
      };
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
