package io.pcdbridge.simulation.pair;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.VirtualLoop;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * The threads and the clock of one run of a server. Any thread can be held between two tasks, and
 * the whole process can freeze in the middle of one, just after it has read the clock.
 */
final class ServerProcess {
  /** Two clocks differ by up to twice this share. */
  private static final double DRIFT = 0.005;

  final Worker channel = new Worker("channel");
  final Worker port = new Worker("port");
  final Worker watchdog = new Worker("watchdog");
  final Worker changes = new Worker("role changes");
  final Worker keeper = new Worker("keeper");
  final Worker clients = new Worker("clients");
  final List<Worker> all = List.of(channel, port, watchdog, changes, keeper, clients);

  private final VirtualLoop world;
  private final Random random;
  private final double rate;
  private final long origin;
  private boolean dead;
  private Worker running;
  private boolean thawedInThisTask;
  private long comingFreeze;
  private int clockReadsToFreeze;

  ServerProcess(VirtualLoop world, Random random) {
    this.world = world;
    this.random = random;
    rate = 1 + DRIFT * (random.nextInt(3) - 1);
    origin = random.nextLong() / 4;
  }

  void kill() {
    dead = true;
  }

  boolean isDead() {
    return dead;
  }

  /** Whether the task under way has stood still, so that what it has checked may be long past. */
  boolean thawedInThisTask() {
    return thawedInThisTask;
  }

  void freeze(long nanos) {
    all.forEach(worker -> worker.hold(nanos));
    for (int thaws = random.nextBoolean() ? 0 : random.nextInt(10); thaws > 0; thaws--) {
      Worker lucky = all.get(random.nextInt(all.size()));
      world.schedule((long) (random.nextDouble() * nanos), () -> lucky.runOne());
    }
  }

  void freezeAtAClockRead(long nanos) {
    comingFreeze = nanos;
    clockReadsToFreeze = 1 + random.nextInt(200);
  }

  void forgetComingFreeze() {
    clockReadsToFreeze = 0;
  }

  boolean isInTheMiddleOfATask() {
    return all.stream().anyMatch(worker -> worker.caught > 0);
  }

  /** Asks on behalf of a check, which must not be caught by a freeze. */
  boolean unnoticed(BooleanSupplier question) {
    Worker asking = running;
    running = null;
    boolean answer = question.getAsBoolean();
    running = asking;
    return answer;
  }

  /** The task under way stands still, alone or with all others, while the world goes on. */
  void standStill(long nanos, boolean wholeProcess) {
    Worker caught = running;
    List<Worker> stopped = wholeProcess ? all : List.of(caught);
    running = null;
    thawedInThisTask = false;
    stopped.forEach(worker -> worker.caught++);
    var over = new AtomicBoolean();
    world.schedule(nanos, () -> over.set(true));
    while (!over.get()) {
      world.step();
    }
    for (Worker worker : stopped) {
      worker.hold(0);
      worker.caught--;
    }
    running = caught;
    thawedInThisTask = true;
  }

  private long readClock() {
    long now = origin + (long) (world.nanoTime() * rate);
    if (running != null && clockReadsToFreeze > 0 && --clockReadsToFreeze == 0) {
      standStill(comingFreeze, true);
    }
    return now;
  }

  /** One thread. */
  final class Worker implements Loop {
    private final String name;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Queue<Runnable> timers = new ArrayDeque<>();
    private int holds;
    private int caught;
    private long releasedAt = Long.MIN_VALUE;

    Worker(String name) {
      this.name = name;
    }

    void hold(long nanos) {
      holds++;
      world.schedule(
          nanos,
          () -> {
            holds--;
            releasedAt = world.nanoTime();
            while (!isHeld() && runOne()) {
              releasedAt = world.nanoTime();
            }
          });
    }

    boolean isHeld() {
      return holds > 0 || caught > 0;
    }

    boolean wasHeldSince(long time) {
      return isHeld() || releasedAt >= time;
    }

    /** The same thread, as one that ends: from then on it drops timers and new tasks. */
    Loop until(BooleanSupplier ended) {
      return new Loop() {
        @Override
        public void execute(Runnable task) {
          if (!ended.getAsBoolean()) {
            Worker.this.execute(task);
          }
        }

        @Override
        public Timer schedule(long delayNanos, Runnable task) {
          return Worker.this.schedule(delayNanos, unless(ended, task));
        }

        @Override
        public long nanoTime() {
          return readClock();
        }

        @Override
        public long epochMillis() {
          return world.epochMillis();
        }
      };
    }

    @Override
    public void execute(Runnable task) {
      world.execute(() -> runOrQueue(task, tasks));
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
      var cancelled = new AtomicBoolean();
      long delay = (long) (Math.min(delayNanos, Long.MAX_VALUE / 4) / rate) + 2;
      Timer due = world.schedule(delay, () -> runOrQueue(unless(cancelled::get, task), timers));
      return () -> {
        cancelled.set(true);
        due.cancel();
      };
    }

    @Override
    public long nanoTime() {
      return readClock();
    }

    @Override
    public long epochMillis() {
      return world.epochMillis();
    }

    @Override
    public String toString() {
      return name;
    }

    /** Timers may go before tasks that came earlier. Says whether any was waiting. */
    private boolean runOne() {
      boolean any = caught == 0 && !(tasks.isEmpty() && timers.isEmpty());
      if (any) {
        boolean timer = tasks.isEmpty() || (!timers.isEmpty() && random.nextBoolean());
        runNow((timer ? timers : tasks).remove());
      }
      return any;
    }

    private void runOrQueue(Runnable task, Queue<Runnable> queue) {
      if (isHeld()) {
        queue.add(task);
      } else {
        runNow(task);
      }
    }

    private void runNow(Runnable task) {
      if (!dead) {
        running = this;
        task.run();
        running = null;
        thawedInThisTask = false;
      }
    }
  }

  private static Runnable unless(BooleanSupplier off, Runnable task) {
    return () -> {
      if (!off.getAsBoolean()) {
        task.run();
      }
    };
  }
}
