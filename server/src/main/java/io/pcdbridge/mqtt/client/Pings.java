package io.pcdbridge.mqtt.client;

import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The pings of one connection. TCP keeps order, so the answer to a ping proves two things: the
 * broker has read all that was sent before the ping, and all that arrives after the answer has left
 * the broker after the ping left us. A stalled connection cannot make a message look young.
 */
final class Pings {
  private final Queue<Long> unanswered = new ArrayDeque<>();
  private long sent;
  private long lastSentAt;
  private long provenAt;

  /** The CONNECT counts as the first proof. */
  Pings(long connectSentAt) {
    lastSentAt = connectSentAt;
    provenAt = connectSentAt;
  }

  void sent(long now) {
    unanswered.add(now);
    lastSentAt = now;
    sent++;
  }

  void answered() {
    Long sentAt = unanswered.poll();
    if (sentAt != null) {
      provenAt = sentAt;
    }
  }

  long countSent() {
    return sent;
  }

  long countAnswered() {
    return sent - unanswered.size();
  }

  /** What arrives now has left the broker after this time. */
  long provenAt() {
    return provenAt;
  }

  boolean isDue(long now, long intervalNanos) {
    return now - lastSentAt >= intervalNanos;
  }

  /** How long the oldest unanswered ping has waited; 0 if there is none. */
  long longestWait(long now) {
    Long oldest = unanswered.peek();
    return oldest == null ? 0 : now - oldest;
  }
}
