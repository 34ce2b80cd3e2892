package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.engine.writing.PendingResults;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Passes other threads' requests to a loop, until it is shut or too many of them wait. */
final class LoopInbox {
  /** Each waiting request holds one of the OPC UA server's threads. */
  static final int MOST_WAITING = 500;

  private final Loop loop;
  private boolean shut;

  LoopInbox(Loop loop) {
    this.loop = loop;
  }

  /** Runs the task on the loop, unless the inbox is shut. */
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
  CompletableFuture<List<Result>> submit(
      PendingResults call, AtomicInteger waiting, Runnable task) {
    if (!admit(waiting, call.future())) {
      call.settleAll(PendingResults.TOO_MANY);
    } else if (!pass(task)) {
      call.settleAll(PendingResults.RETIRED);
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
