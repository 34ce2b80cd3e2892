package io.pcdbridge.mqtt.json;

import io.pcdbridge.access.WriteOutcome;
import java.util.Locale;

/** What a command has done to the device, which tells its sender whether to try again. */
enum CommandEffect {
  WRITTEN,
  /** Nothing has left this host, and nothing will. */
  NOT_SENT,
  /** The device has said no, or lacks the function. */
  REFUSED,
  /** It was sent, and may or may not have been carried out. */
  UNKNOWN;

  static CommandEffect of(WriteOutcome outcome) {
    if (!(outcome instanceof WriteOutcome.Finished finished)) {
      return NOT_SENT;
    }
    return switch (finished.result().quality()) {
      case GOOD -> WRITTEN;
      case NO_COMMUNICATION,
          OUT_OF_SERVICE,
          NOT_WRITABLE,
          TYPE_MISMATCH,
          OUT_OF_RANGE,
          TOO_MANY_OPERATIONS ->
          NOT_SENT;
      case DEVICE_FAILURE, CONFIGURATION_ERROR, NOT_SUPPORTED, SENSOR_FAILURE -> REFUSED;
      case TIMEOUT, LAST_USABLE_VALUE, WAITING_FOR_INITIAL_DATA, NOT_READABLE -> UNKNOWN;
    };
  }

  String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
