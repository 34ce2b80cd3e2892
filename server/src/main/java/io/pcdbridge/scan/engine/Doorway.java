package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Lets other threads' requests onto a loop, until it is shut or too many of them wait. */
final class Doorway {
  /** Each waiting request holds one of the OPC UA server's threads. */
  static final int MOST_WAITING = 500;

  private final Loop loop;
  private boolean shut;

  Doorway(Loop loop) {
    this.loop = loop;
  }

  /** Runs the task on the loop, unless the doorway is shut. */
  synchronized boolean pass(Runnable task) {
    if (!shut) {
      loop.execute(task);
    }
    return !shut;
  }

  /** The last task runs after all that have passed. */
  synchronized void shut(Runnable last) {
    pass(last);
    shut = true;
  }

  /** Runs a task that will settle the call, or settles it here. */
  CompletableFuture<List<Result>> submit(Call call, AtomicInteger waiting, Runnable task) {
    if (!admit(waiting, call.future())) {
      call.settleAll(Call.TOO_MANY);
    } else if (!pass(task)) {
      call.settleAll(Call.RETIRED);
    }
    // A copy, so that a caller who gives up cannot complete ours.
    return call.future().copy();
  }

  static boolean admit(AtomicInteger waiting, CompletableFuture<?> future) {
    boolean room = waiting.incrementAndGet() <= MOST_WAITING;
    future.thenRun(waiting::decrementAndGet);
    return room;
  }
}
