package io.pcdbridge.scan.engine.health;

import io.pcdbridge.plant.BackupRules;
import io.pcdbridge.scan.line.LinkTurns.Side;
import java.time.Duration;
import java.util.Optional;

/**
 * How long the first link must be sound before it is used again, and how often links are tested.
 */
final class Failback {
  static final long LONGEST_WITH_FAULT = Duration.ofMinutes(1).toNanos();
  private static final int TESTS_PER_WAIT = 3;
  private static final int MOST_DOUBLINGS = 3;

  private final Optional<Long> wait;
  private final Optional<Long> testInterval;
  private Optional<Long> returnedAt = Optional.empty();

  /** How often in a row the first link has failed again soon after the return to it. */
  private int relapses;

  Failback(BackupRules rules) {
    wait = rules.failbackAfter().map(Duration::toNanos);
    testInterval = rules.testInterval().map(Duration::toNanos);
  }

  /** Empty if the channel stays on a backup link that works. */
  Optional<Long> soundFor() {
    return wait.map(nanos -> nanos << Math.max(0, relapses - 1));
  }

  void returned(long now) {
    returnedAt = Optional.of(now);
  }

  /** A link that passes its tests and fails under load must not be tried again and again. */
  void firstLinkFailed(long workedUntil) {
    long soon = soundFor().orElse(0L);
    boolean relapse = returnedAt.filter(time -> workedUntil - time < soon).isPresent();
    relapses = relapse ? Math.min(relapses + 1, MOST_DOUBLINGS + 1) : 0;
    returnedAt = Optional.empty();
  }

  /** The time from one test of the unused link to the next; empty if it is not tested. */
  Optional<Long> interval(KnownLink unused) {
    if (unused.dialsUp()) {
      return Optional.empty();
    } else if (unused.side == Side.FIRST && wait.isPresent()) {
      return soundFor().map(nanos -> Math.min(nanos / TESTS_PER_WAIT, Backoff.LONGEST));
    } else if (!unused.fault().isEmpty()) {
      return testInterval.map(nanos -> Math.min(nanos, LONGEST_WITH_FAULT));
    }
    return testInterval.map(
        nanos -> unused.hasFailedATest() ? Math.min(nanos, Backoff.LONGEST) : nanos);
  }
}
