package io.pcdbridge.access;

import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Slows guessing. Attempts on one name from one address take turns, and a wrong one keeps its turn
 * for a pause that doubles. So guessing in parallel gains nothing, and nobody is locked out: other
 * names and other addresses do not wait, and the right password is never paused.
 */
final class LoginThrottle {
  static final int MOST_REMEMBERED = 10_000;
  private static final long FIRST_PAUSE_MILLIS = 250;
  private static final int MOST_DOUBLINGS = 4;
  private static final long FORGET_NANOS = TimeUnit.MINUTES.toNanos(15);
  private static final long LONGEST_WAIT_SECONDS = 20;

  interface Pause {
    void sleep(long millis) throws InterruptedException;
  }

  private record Source(InetAddress address, String name) {}

  private static final class History {
    final ReentrantLock turn = new ReentrantLock(true);
    int failures;
    long lastFailure;
  }

  private final LongSupplier nanos;
  private final Pause pause;
  private final Map<Source, History> histories = new LinkedHashMap<>(16, 0.75f, true);

  LoginThrottle(LongSupplier nanos, Pause pause) {
    this.nanos = nanos;
    this.pause = pause;
  }

  /** Runs the check in its turn. False also if that turn does not come in time. */
  boolean attempt(InetAddress address, String name, BooleanSupplier check)
      throws InterruptedException {
    History history = historyOf(new Source(address, name));
    if (!history.turn.tryLock(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
      return false;
    }
    try {
      if (check.getAsBoolean()) {
        return true;
      }
      long now = nanos.getAsLong();
      int before = now - history.lastFailure > FORGET_NANOS ? 0 : history.failures;
      history.failures = Math.min(before + 1, MOST_DOUBLINGS);
      history.lastFailure = now;
      pause.sleep(FIRST_PAUSE_MILLIS << before);
      return false;
    } finally {
      history.turn.unlock();
    }
  }

  private synchronized History historyOf(Source source) {
    History history = histories.computeIfAbsent(source, unused -> new History());
    if (histories.size() > MOST_REMEMBERED) {
      histories.remove(histories.keySet().iterator().next());
    }
    return history;
  }
}
