package io.pcdbridge.redundancy.lease;

import io.pcdbridge.core.time.Loop;
import java.util.concurrent.TimeUnit;

/** A loop's monotonic clock, in milliseconds since this was made. */
final class LoopClock {
  /** Earlier and later than any time, and still safe to add to. */
  static final long LONG_AGO = Long.MIN_VALUE / 2;

  static final long NEVER = Long.MAX_VALUE / 2;

  private final Loop loop;
  private final long origin;

  LoopClock(Loop loop) {
    this.loop = loop;
    this.origin = loop.nanoTime();
  }

  long now() {
    return TimeUnit.NANOSECONDS.toMillis(loop.nanoTime() - origin);
  }

  Loop.Timer at(long time, Runnable task) {
    return loop.schedule(TimeUnit.MILLISECONDS.toNanos(Math.max(0, time - now())), task);
  }
}
