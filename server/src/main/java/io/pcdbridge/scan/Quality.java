package io.pcdbridge.scan;

/** How a read, write or call ended. Each has one OPC UA status code. */
public enum Quality {
  GOOD,
  /** The device's program seems not to run. The sample has a value. */
  LAST_USABLE_VALUE,
  WAITING_FOR_INITIAL_DATA,
  /** The device or link is silent; a write was not sent. */
  NO_COMMUNICATION,
  /** The device refuses this address, or ignores it while answering others. */
  CONFIGURATION_ERROR,
  /** The device lacks the command, or the configuration does not allow it. */
  NOT_SUPPORTED,
  /** The device reports a fault, or refuses a write. */
  DEVICE_FAILURE,
  /** The cells mean "no reading". */
  SENSOR_FAILURE,
  /** A write was sent, and its outcome is unknown. */
  TIMEOUT,
  /** The device or its channel has {@code enabled = false}. Nothing was sent. */
  OUT_OF_SERVICE,
  NOT_READABLE,
  NOT_WRITABLE,
  TYPE_MISMATCH,
  OUT_OF_RANGE,
  /** Too much is waiting for this device already. Nothing was sent. */
  TOO_MANY_OPERATIONS;

  /** Whether a tag counts as bad. Waiting for a value, or being out of service, is no fault. */
  public boolean isFault() {
    return switch (this) {
      case GOOD, LAST_USABLE_VALUE, WAITING_FOR_INITIAL_DATA, OUT_OF_SERVICE, NOT_READABLE -> false;
      default -> true;
    };
  }
}
