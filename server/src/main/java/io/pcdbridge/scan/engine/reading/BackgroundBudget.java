package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;

/**
 * How much of a line may go to background reads that could end in a timeout. While clients use the
 * line, each such timeout is followed by a pause in such reads, many times as long.
 */
public final class BackgroundBudget {
  private static final long CLIENTS_GONE = Duration.ofSeconds(60).toNanos();

  /** Pauses, in timeouts. Longer for a driver's variables, since many devices ignore those. */
  private static final int PAUSE_AFTER_VARIABLE = 50;

  private static final int PAUSE_AFTER_TAG = 10;

  private final Loop loop;
  private long clientAt;
  private long variablesAt;
  private long tagsAt;
  private boolean trying;

  public BackgroundBudget(Loop loop) {
    this.loop = loop;
    variablesAt = loop.nanoTime();
    tagsAt = variablesAt;
    clientAt = variablesAt - CLIENTS_GONE;
  }

  public void clientServed() {
    clientAt = loop.nanoTime();
  }

  boolean hasClients() {
    return loop.nanoTime() - clientAt < CLIENTS_GONE;
  }

  boolean allows(boolean variable) {
    return !trying && loop.nanoTime() - (variable ? variablesAt : tagsAt) >= 0;
  }

  /** One such read at a time, also on a line that takes several. */
  void trying(boolean now) {
    trying = now;
  }

  /** Notes a timeout of the given length, and returns the pause that follows it. */
  long timedOut(boolean variable, long nanos) {
    long pause = 2 * nanos * (variable ? PAUSE_AFTER_VARIABLE : PAUSE_AFTER_TAG);
    if (variable) {
      variablesAt = loop.nanoTime() + pause;
    } else {
      tagsAt = loop.nanoTime() + pause;
    }
    return pause;
  }
}
