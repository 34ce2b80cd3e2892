package io.pcdbridge.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.host.RecentLog;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.LoggerFactory;

/**
 * Writes the log on a thread of its own. Whoever logs waits for the line to be written, but only
 * for a moment: a terminal or a pipe that takes nothing must not stop a channel.
 */
public final class BoundedWaitAppender extends UnsynchronizedAppenderBase<ILoggingEvent> {
  private static final int MOST_WAITING = 10_000;
  private static final long PATIENCE_MILLIS = 200;

  private final Appender<ILoggingEvent> console;
  private final AtomicLong lost = new AtomicLong();
  private final ThreadPoolExecutor writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING),
          new DefaultThreadFactory("log", true));
  private volatile boolean blocked;

  public BoundedWaitAppender(Appender<ILoggingEvent> console) {
    this.console = console;
    writer.prestartAllCoreThreads();
  }

  @Override
  public void stop() {
    super.stop();
    writer.shutdown();
  }

  @Override
  protected void append(ILoggingEvent event) {
    event.prepareForDeferredProcessing();
    // Not on the writer's thread: the page must show the log also while the output is blocked.
    RecentLog.ofProcess()
        .add(
            event.getInstant(),
            RecentLog.Level.valueOf(event.getLevel().toString()),
            LogLine.message(event));
    try {
      Future<?> written = writer.submit(() -> write(event));
      if (!blocked) {
        written.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
      }
    } catch (TimeoutException e) {
      blocked = true;
    } catch (RejectedExecutionException | ExecutionException e) {
      lost.incrementAndGet();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void write(ILoggingEvent event) {
    console.doAppend(event);
    if (writer.getQueue().isEmpty()) {
      long lines = lost.getAndSet(0);
      if (lines > 0) {
        LoggerFactory.getLogger(BoundedWaitAppender.class)
            .warn("{} lines of the log are lost, because its output was blocked", lines);
      }
      blocked = false;
    }
  }
}
