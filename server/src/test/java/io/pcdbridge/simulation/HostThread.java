package io.pcdbridge.simulation;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.VirtualLoop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;

/** A thread of the simulated host. While it is held its tasks wait, and the world goes on. */
final class HostThread implements Loop {
  private final VirtualLoop world;
  private final Random random;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final Queue<Runnable> timers = new ArrayDeque<>();
  private int holds;
  private long releasedAt;

  HostThread(VirtualLoop world, Random random) {
    this.world = world;
    this.random = random;
  }

  void hold(long nanos) {
    holds++;
    world.schedule(
        nanos,
        () -> {
          if (--holds == 0) {
            releasedAt = world.nanoTime();
            run(Integer.MAX_VALUE);
          }
        });
  }

  /** Lets it run so many of its waiting tasks. Timers may go before input that came earlier. */
  void run(int most) {
    for (int i = 0; i < most && !(tasks.isEmpty() && timers.isEmpty()); i++) {
      boolean timer = tasks.isEmpty() || (!timers.isEmpty() && random.nextBoolean());
      (timer ? timers : tasks).remove().run();
    }
  }

  /** The last time at which it was held. */
  long heldUntil() {
    return holds > 0 ? world.nanoTime() : releasedAt;
  }

  @Override
  public void execute(Runnable task) {
    world.execute(() -> runOrQueue(task, tasks));
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    var cancelled = new AtomicBoolean();
    Runnable unlessCancelled =
        () -> {
          if (!cancelled.get()) {
            task.run();
          }
        };
    Timer due = world.schedule(delayNanos, () -> runOrQueue(unlessCancelled, timers));
    return () -> {
      cancelled.set(true);
      due.cancel();
    };
  }

  @Override
  public long nanoTime() {
    return world.nanoTime();
  }

  @Override
  public long epochMillis() {
    return world.epochMillis();
  }

  private void runOrQueue(Runnable task, Queue<Runnable> queue) {
    if (holds > 0) {
      queue.add(task);
    } else {
      task.run();
    }
  }
}
