package io.pcdbridge.opcua.nodes;

import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How a write or call ended. Unless it is good, the cause says why, for the user. */
record OperationResult(StatusCode status, String cause) {
  private static final Logger LOG = LoggerFactory.getLogger(OperationResult.class);
  private static final int LONGEST_LOGGED = 500;

  static final OperationResult UNKNOWN_NODE =
      new OperationResult(StatusCodes.Bad_NodeIdUnknown, "there is no such node");

  static final OperationResult OUR_FAULT =
      new OperationResult(StatusCodes.Bad_InternalError, "a fault in pcdbridge; see its log");

  OperationResult(long status, String cause) {
    this(new StatusCode(status), cause);
  }

  static OperationResult of(Result result) {
    return new OperationResult(status(result.quality()), result.cause());
  }

  static OperationResult of(HandoverOutcome outcome) {
    long status =
        switch (outcome.kind()) {
          case DONE -> StatusCodes.Good;
          case NO_PAIR -> StatusCodes.Bad_NotSupported;
          case NOT_ACTIVE -> StatusCodes.Bad_InvalidState;
          case PARTNER_NOT_READY, NO_ETCD -> StatusCodes.Bad_ResourceUnavailable;
          case NOT_TAKEN -> StatusCodes.Bad_Timeout;
        };
    return new OperationResult(status, outcome.message());
  }

  static OperationResult denied(String cause) {
    return new OperationResult(StatusCodes.Bad_UserAccessDenied, cause);
  }

  static StatusCode status(Quality quality) {
    // The usual case shares one object, since each monitored item keeps its last value.
    return quality == Quality.GOOD ? StatusCode.GOOD : new StatusCode(code(quality));
  }

  private static long code(Quality quality) {
    return switch (quality) {
      case GOOD -> StatusCodes.Good;
      case LAST_USABLE_VALUE -> StatusCodes.Uncertain_LastUsableValue;
      case WAITING_FOR_INITIAL_DATA -> StatusCodes.Bad_WaitingForInitialData;
      case NO_COMMUNICATION -> StatusCodes.Bad_NoCommunication;
      case CONFIGURATION_ERROR -> StatusCodes.Bad_ConfigurationError;
      case NOT_SUPPORTED -> StatusCodes.Bad_NotSupported;
      case DEVICE_FAILURE -> StatusCodes.Bad_DeviceFailure;
      case SENSOR_FAILURE -> StatusCodes.Bad_SensorFailure;
      case TIMEOUT -> StatusCodes.Bad_Timeout;
      case OUT_OF_SERVICE -> StatusCodes.Bad_OutOfService;
      case NOT_READABLE -> StatusCodes.Bad_NotReadable;
      case NOT_WRITABLE -> StatusCodes.Bad_NotWritable;
      case TYPE_MISMATCH -> StatusCodes.Bad_TypeMismatch;
      case OUT_OF_RANGE -> StatusCodes.Bad_OutOfRange;
      case TOO_MANY_OPERATIONS -> StatusCodes.Bad_TooManyOperations;
    };
  }

  /** One line for a request, however many of its operations failed. */
  static void logFailures(String action, List<OperationResult> results, IntFunction<String> names) {
    int[] failed =
        IntStream.range(0, results.size()).filter(i -> results.get(i).status.isBad()).toArray();
    if (failed.length > 0) {
      LOG.warn(
          "{} {} failed: {}{}",
          action,
          oneLine(names.apply(failed[0])),
          oneLine(results.get(failed[0]).cause),
          failed.length > 1 ? " (and " + (failed.length - 1) + " more of the same request)" : "");
    }
  }

  private static String oneLine(String text) {
    return text.substring(0, Math.min(text.length(), LONGEST_LOGGED)).replaceAll("\\p{Cc}", " ");
  }
}
