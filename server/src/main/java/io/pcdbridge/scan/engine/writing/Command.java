package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.scan.Result;

/** One telegram that changes something in a device, with the reads that it needs around it. */
interface Command {
  PendingResults call();

  /** Takes a turn on the line. It ends by telling the queue, which may be at once. */
  void step();

  /** Whether a part of its value is in the device already, so that it must not lapse. */
  default boolean hasBegun() {
    return false;
  }

  /** It will not be sent. */
  void fail(Result result);

  /** What it has read from the device can no longer be called fresh. */
  default void interrupted() {}
}
