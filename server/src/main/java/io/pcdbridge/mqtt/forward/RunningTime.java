package io.pcdbridge.mqtt.forward;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Nanoseconds from 0, without the times in which the process stood still. A connection that nobody
 * has looked at for a minute has not thereby lasted a minute. For one thread.
 */
final class RunningTime implements LongSupplier {
  private static final long LONGEST_STEP = Duration.ofSeconds(1).toNanos();

  private final LongSupplier nanoTime;
  private long lastLook;
  private long elapsed;

  RunningTime(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    lastLook = nanoTime.getAsLong();
  }

  @Override
  public long getAsLong() {
    long now = nanoTime.getAsLong();
    elapsed += Math.min(now - lastLook, LONGEST_STEP);
    lastLook = now;
    return elapsed;
  }
}
