package io.pcdbridge.scan.line;

import java.time.Duration;

/** The time for which a line is busy. The channel's loop adds to it; any thread reads. */
public final class LoadMeter {
  private static final long SLOT = 1_000_000_000L;
  private static final int WINDOW = 5;

  /** The total at the start of each of the last seconds. */
  private final long[] marks = new long[WINDOW + 1];

  private final long origin;
  private long slot;
  private long total;
  private long updated;
  private boolean busy;
  private long useful;
  private long usefulUntil;

  LoadMeter(long now) {
    origin = now;
    usefulUntil = now;
  }

  synchronized void set(boolean busy, long now) {
    advance(now - origin);
    this.busy = busy;
  }

  /** Notes an exchange that has just succeeded. Time in which several overlap counts once. */
  void usedWell(long nanos, long now) {
    useful += Math.min(nanos, now - usefulUntil);
    usefulUntil = now;
  }

  /** The nanoseconds spent on exchanges that succeeded. On the loop only. */
  public long useful() {
    return useful;
  }

  public synchronized Duration total(long now) {
    advance(now - origin);
    return Duration.ofNanos(total);
  }

  /** The busy share of the last five seconds or so. */
  public synchronized double share(long now) {
    advance(now - origin);
    long first = Math.max(0, slot - WINDOW);
    long window = updated - first * SLOT;
    return window == 0 ? 0 : (double) (total - marks[(int) (first % marks.length)]) / window;
  }

  private void advance(long time) {
    if (time <= updated) {
      return;
    }
    long last = time / SLOT;
    for (long next = Math.max(slot + 1, last - WINDOW); next <= last; next++) {
      marks[(int) (next % marks.length)] = total + (busy ? next * SLOT - updated : 0);
    }
    total += busy ? time - updated : 0;
    slot = last;
    updated = time;
  }
}
