package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LoopClock.LONG_AGO;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The time that one claim has left, for any thread. Once it has run out it is never prolonged, not
 * even by a renewal that etcd confirms a moment later. The partner and the engine rely on that.
 */
final class LeaseCountdown {
  private final LoopClock clock;
  private final AtomicLong until;

  LeaseCountdown(LoopClock clock, long until) {
    this.clock = clock;
    this.until = new AtomicLong(until);
  }

  boolean holds() {
    long end = until.get();
    // If the exchange fails, a renewal has come in time.
    return clock.now() < end || (!until.compareAndSet(end, LONG_AGO) && holds());
  }

  /** False if it has run out. */
  boolean prolong(long newEnd) {
    long end = until.get();
    return clock.now() < end && until.compareAndSet(end, newEnd);
  }

  void end() {
    until.set(LONG_AGO);
  }

  long endsAt() {
    return until.get();
  }
}
