package io.pcdbridge.mqtt.command;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the tasks of one device one after the other, and those of several devices side by side. */
final class DeviceQueues {
  private static final Logger LOG = LoggerFactory.getLogger(DeviceQueues.class);
  private static final int MOST_THREADS = 16;

  /** A device is here while it has a task. The first one of its queue is the one that runs. */
  private final Map<String, Queue<Runnable>> queues = new HashMap<>();

  private final ThreadPoolExecutor threads;

  DeviceQueues(String threadName) {
    threads =
        new ThreadPoolExecutor(
            MOST_THREADS,
            MOST_THREADS,
            5,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              var thread = new Thread(task, threadName);
              thread.setDaemon(true);
              return thread;
            });
    threads.allowCoreThreadTimeOut(true);
  }

  synchronized void add(String device, Runnable task) {
    Queue<Runnable> queue = queues.computeIfAbsent(device, unused -> new ArrayDeque<>());
    queue.add(task);
    if (queue.size() == 1) {
      threads.execute(() -> run(device, queue, task));
    }
  }

  /** Returns when no task is left, or after the time. */
  synchronized void awaitIdle(Duration longest) {
    long end = System.nanoTime() + longest.toNanos();
    try {
      while (!queues.isEmpty() && end - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(String device, Queue<Runnable> queue, Runnable task) {
    try {
      task.run();
    } catch (RuntimeException e) {
      LOG.error("a command from MQTT has failed", e);
    } finally {
      startNext(device, queue);
    }
  }

  private synchronized void startNext(String device, Queue<Runnable> queue) {
    queue.remove();
    Runnable next = queue.peek();
    if (next == null) {
      queues.remove(device);
      notifyAll();
    } else {
      threads.execute(() -> run(device, queue, next));
    }
  }
}
