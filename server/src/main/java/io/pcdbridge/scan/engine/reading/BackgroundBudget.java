package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;

/**
 * How much of a line may go to background reads that could end in a timeout. While clients use the
 * line, each such timeout is followed by a rest that is many times as long.
 */
public final class BackgroundBudget {
  private static final long CLIENTS_GONE = Duration.ofSeconds(60).toNanos();

  /** Many devices ignore what a driver's variables ask, and few the address of a configured tag. */
  private static final int REST_AFTER_VARIABLE = 50;

  private static final int REST_AFTER_TAG = 10;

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

  /** Notes a timeout that took so long, its guard not counted, and returns the rest after it. */
  long timedOut(boolean variable, long nanos) {
    long rest = 2 * nanos * (variable ? REST_AFTER_VARIABLE : REST_AFTER_TAG);
    if (variable) {
      variablesAt = loop.nanoTime() + rest;
    } else {
      tagsAt = loop.nanoTime() + rest;
    }
    return rest;
  }
}
