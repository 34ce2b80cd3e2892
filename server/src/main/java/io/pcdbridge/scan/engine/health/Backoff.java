package io.pcdbridge.scan.engine.health;

import java.time.Duration;

/** Probes for something that is silent: soon at first, then every ten seconds. */
public final class Backoff {
  public static final long LONGEST = Duration.ofSeconds(10).toNanos();
  private static final long FIRST = Duration.ofSeconds(1).toNanos();

  private long wait = FIRST;

  public long next() {
    long next = wait;
    wait = Math.min(2 * wait, LONGEST);
    return next;
  }

  public void reset() {
    wait = FIRST;
  }
}
