package io.pcdbridge.opcua;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that serve clients, started as they are needed. If the host grants no more, a task
 * waits for one of those that there are. Milo's own pool would throw, and whatever handed it the
 * task, such as a subscription's timer, would never run again.
 */
final class Workers extends ThreadPoolExecutor {
  private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
  private static final int KEPT = 2;

  private final BlockingQueue<Runnable> waiting = new LinkedBlockingQueue<>();
  private final AtomicBoolean warned = new AtomicBoolean();

  Workers() {
    super(
        KEPT,
        Integer.MAX_VALUE,
        60,
        TimeUnit.SECONDS,
        new SynchronousQueue<>(),
        new DefaultThreadFactory("clients", true));
    prestartAllCoreThreads();
    getThreadFactory().newThread(this::handOverWaiting).start();
  }

  @Override
  public void execute(Runnable task) {
    try {
      super.execute(task);
    } catch (OutOfMemoryError noThread) {
      waiting.add(task);
      if (!warned.getAndSet(true)) {
        LOG.warn("this host grants no more threads, so clients may have to wait; raise its limit");
      }
    }
  }

  private void handOverWaiting() {
    try {
      while (!isShutdown()) {
        getQueue().put(waiting.take());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
