package io.pcdbridge.mqtt.forward;

import java.time.Duration;

/**
 * Keeps the backlog from crowding out live values. Only two portions are on their way at a time,
 * and they shrink on a slow line. On a fast one the rate is limited, since a broker drops what its
 * subscribers cannot take.
 */
final class ReplayPace {
  static final int CHANGES_A_SECOND = 40_000;

  private static final long NANOS_A_CHANGE = Duration.ofSeconds(1).toNanos() / CHANGES_A_SECOND;
  private static final long BURST = Duration.ofMillis(100).toNanos();
  private static final long QUICK = Duration.ofSeconds(1).toNanos();
  private static final int SMALLEST = 10;
  private static final int LARGEST = 1000;

  /**
   * The connection is not served while a send is prepared, so a long one leaves the broker idle.
   */
  private static final int LARGEST_SEND = 200;

  private int portion = 100;
  private int sendsOnTheirWay;
  private int changesOnTheirWay;
  private long busyUntil;

  boolean allowsMore(long now) {
    boolean split = portion > LARGEST_SEND;
    boolean fits = sendsOnTheirWay < 2 || (split && changesOnTheirWay + nextSend() <= 2 * portion);
    return fits && busyUntil - now < BURST;
  }

  /** How many changes the next send may have. */
  int nextSend() {
    return Math.min(portion, LARGEST_SEND);
  }

  void sent(int changes, long now) {
    sendsOnTheirWay++;
    changesOnTheirWay += changes;
    busyUntil = Math.max(busyUntil, now) + changes * NANOS_A_CHANGE;
  }

  void arrived(int changes, long tookNanos) {
    sendsOnTheirWay--;
    changesOnTheirWay -= changes;
    if (tookNanos > 2 * QUICK) {
      portion = Math.max(SMALLEST, Math.min(portion, changes / 2));
    } else if (tookNanos < QUICK) {
      int grown = changes < LARGEST_SEND ? Math.max(portion, 2 * changes) : portion + changes / 2;
      portion = Math.min(LARGEST, grown);
    }
  }
}
