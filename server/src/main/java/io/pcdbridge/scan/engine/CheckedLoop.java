package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;

/**
 * A loop that runs a check before each task. After a freeze, whichever task comes first finds the
 * lease lapsed, and none takes the lost time for a device's silence.
 */
record CheckedLoop(Loop loop, Runnable check) implements Loop {
  @Override
  public void execute(Runnable task) {
    loop.execute(
        () -> {
          check.run();
          task.run();
        });
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    return new CheckedTimer(delayNanos, task);
  }

  @Override
  public long nanoTime() {
    return loop.nanoTime();
  }

  @Override
  public long epochMillis() {
    return loop.epochMillis();
  }

  /** The check may cancel the very timer that it precedes. */
  private final class CheckedTimer implements Timer {
    private final Timer due;
    private boolean cancelled;

    CheckedTimer(long delayNanos, Runnable task) {
      due = loop.schedule(delayNanos, () -> run(task));
    }

    @Override
    public void cancel() {
      cancelled = true;
      due.cancel();
    }

    private void run(Runnable task) {
      check.run();
      if (!cancelled) {
        task.run();
      }
    }
  }
}
