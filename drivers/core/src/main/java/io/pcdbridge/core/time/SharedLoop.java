package io.pcdbridge.core.time;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.AbstractNioChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;

/** A Netty event loop, which many sockets share. Its timers may be up to a millisecond late. */
public final class SharedLoop extends SystemLoop {
  private static final int MOST_THREADS = 4;

  private final EventLoop eventLoop;

  public SharedLoop(EventLoop eventLoop) {
    this.eventLoop = eventLoop;
  }

  /** A few event loops, each of which starts its thread when it is first used. */
  public static EventLoopGroup group(String name) {
    int threads = Math.min(MOST_THREADS, Runtime.getRuntime().availableProcessors());
    return new NioEventLoopGroup(threads, new DefaultThreadFactory(name, true));
  }

  public EventLoop eventLoop() {
    return eventLoop;
  }

  @Override
  public void execute(Runnable task) {
    try {
      eventLoop.execute(() -> runGuarded(task));
    } catch (RejectedExecutionException ended) {
      // The owner has closed the loop, so the task is dropped.
    }
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    try {
      Future<?> due = eventLoop.schedule(() -> runGuarded(task), delayNanos, TimeUnit.NANOSECONDS);
      return () -> due.cancel(false);
    } catch (RejectedExecutionException ended) {
      return Timer.NONE;
    }
  }

  /** Runs a task at once, for a caller that is on the loop. What it throws is only logged. */
  public void runHere(Runnable task) {
    runGuarded(task);
  }

  /** Has a socket's handlers read what the system holds for it, then runs the task. */
  public void drain(Channel socket, Runnable then) {
    execute(
        () -> {
          if (socket.isActive()) {
            ((AbstractNioChannel.NioUnsafe) socket.unsafe()).read();
          }
          then.run();
        });
  }

  /** Closes one of this loop's sockets. The future completes once its port is free. */
  public CompletableFuture<?> release(Channel socket) {
    var free = new CompletableFuture<Boolean>();
    // Java keeps the descriptor until the next select, which comes before a timer that a task set.
    socket.close().addListener(closed -> execute(() -> schedule(0, () -> free.complete(true))));
    return free;
  }
}
