package io.pcdbridge.mqtt.forward;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/**
 * What has become of the sends on one connection. They are numbered from 1. A send is acknowledged
 * when the broker has it and all before it, and confirmed when the connection has lasted for the
 * hold time after that.
 */
final class Confirmations {
  private static final long STALL = Duration.ofSeconds(5).toNanos();

  private record Open(CompletableFuture<?> arrival, long sentAt) {}

  private record Held(long number, long acknowledgedAt) {}

  private final long id = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);
  private final long holdNanos;
  private final Deque<Open> open = new ArrayDeque<>();
  private final Deque<Held> held = new ArrayDeque<>();
  private long acknowledged;
  private long confirmed;

  Confirmations(Duration hold) {
    holdNanos = hold.toNanos();
  }

  /** Tells this connection from all others, also from those of earlier runs. */
  long id() {
    return id;
  }

  /** Returns the number of the send. If it fails, nothing from it on is ever confirmed. */
  long add(CompletableFuture<?> arrival, long now) {
    open.add(new Open(arrival, now));
    return latest();
  }

  long latest() {
    return acknowledged + open.size();
  }

  long acknowledged() {
    return acknowledged;
  }

  long confirmed() {
    return confirmed;
  }

  void update(long now) {
    long before = acknowledged;
    while (!open.isEmpty() && hasSucceeded(open.getFirst().arrival())) {
      open.removeFirst();
      acknowledged++;
    }
    if (acknowledged > before) {
      held.add(new Held(acknowledged, now));
    }
    while (!held.isEmpty() && now - held.getFirst().acknowledgedAt() >= holdNanos) {
      confirmed = held.removeFirst().number();
    }
  }

  /** At an orderly stop, the broker's word is enough. */
  void endHold() {
    held.clear();
    confirmed = acknowledged;
  }

  /** Whether the broker has owed an acknowledgement for too long. */
  boolean isStalled(long now) {
    return !open.isEmpty() && now - open.getFirst().sentAt() >= STALL;
  }

  private static boolean hasSucceeded(CompletableFuture<?> arrival) {
    return arrival.isDone() && !arrival.isCompletedExceptionally();
  }
}
