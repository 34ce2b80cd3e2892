package io.pcdbridge.history;

import io.pcdbridge.scan.TagUpdate;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Lets a server of a pair record only while it is active. A period ends with marks at the last time
 * at which the server was seen to be active. So one that wakes from a freeze marks nothing in its
 * partner's time.
 */
final class ActivePeriods {
  /** Samples that are this much later than the last round may still be from before the end. */
  private static final long LAST_SAMPLES_MILLIS = 1000;

  private final LongSupplier activation;
  private final RecordedTags tags;
  private final Backlog backlog;
  private final Runnable readAnew;

  private long recording = Recorder.STANDBY;
  private long lastActiveAt;

  ActivePeriods(LongSupplier activation, RecordedTags tags, Backlog backlog, Runnable readAnew) {
    this.activation = activation;
    this.tags = tags;
    this.backlog = backlog;
    this.readAnew = readAnew;
  }

  /**
   * Follows a change of role, and returns the updates that are still to be recorded.
   *
   * @param now a time from before this call, and after all the updates
   */
  List<TagUpdate> admit(List<TagUpdate> updates, long now) {
    long present = activation.getAsLong();
    boolean goesOn = present == recording && present != Recorder.STANDBY;
    if (present != recording) {
      if (recording != Recorder.STANDBY) {
        end(updates);
      }
      if (present != Recorder.STANDBY) {
        begin(now);
      }
      recording = present;
    }
    lastActiveAt = now;
    return goesOn ? updates : List.of();
  }

  private void begin(long now) {
    tags.startAt(now);
    backlog.beginPeriod(now);
    readAnew.run();
  }

  /** The Bad values of standing by tell nothing about the plant. */
  private void end(List<TagUpdate> updates) {
    updates.stream()
        .filter(update -> update.sample().value() != null)
        .filter(update -> update.sample().epochMillis() <= lastActiveAt + LAST_SAMPLES_MILLIS)
        .forEach(tags::accept);
    tags.stopAll();
    backlog.endPeriod(tags.endOfRound());
  }
}
