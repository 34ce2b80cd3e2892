package io.pcdbridge.plant;

import java.time.Duration;
import java.util.Optional;

/**
 * The retries, pauses and overlap of a channel's requests.
 *
 * @param attempts tries per read
 * @param pause extra silence before each request
 * @param inFlight requests outstanding at once
 * @param connectDelay silence after the link has opened
 * @param closeWhenIdle how long an unused connection is kept; empty if for good
 * @param backup present if the channel has a backup link
 */
public record LineRules(
    int attempts,
    Duration pause,
    Echo adapter,
    int inFlight,
    Duration connectDelay,
    Optional<Duration> closeWhenIdle,
    Optional<BackupRules> backup) {
  public static final LineRules DEFAULT =
      new LineRules(3, Duration.ZERO, Echo.UNKNOWN, 1, Duration.ZERO, Optional.empty());

  public LineRules(
      int attempts,
      Duration pause,
      Echo adapter,
      int inFlight,
      Duration connectDelay,
      Optional<Duration> closeWhenIdle) {
    this(attempts, pause, adapter, inFlight, connectDelay, closeWhenIdle, Optional.empty());
  }

  /** Whether the adapter returns what we send, as far as the user has said. */
  public enum Echo {
    ALWAYS,
    UNKNOWN,
    NEVER
  }

  public LineRules withBackup(Optional<BackupRules> other) {
    return new LineRules(attempts, pause, adapter, inFlight, connectDelay, closeWhenIdle, other);
  }

  public boolean echo() {
    return adapter == Echo.ALWAYS;
  }
}
