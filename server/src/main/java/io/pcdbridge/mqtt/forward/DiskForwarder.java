package io.pcdbridge.mqtt.forward;

import io.pcdbridge.host.Problems;
import io.pcdbridge.mqtt.ChangeSink;
import io.pcdbridge.mqtt.Forwarder;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.forward.BacklogFiles.Position;
import io.pcdbridge.mqtt.forward.DiskTask.Contents;
import io.pcdbridge.mqtt.forward.DiskTask.Outcome;
import io.pcdbridge.mqtt.forward.DiskTask.Write;
import io.pcdbridge.settings.MqttSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps each change until the broker has confirmed it.
 *
 * <p>The unconfirmed changes form one row, oldest first: those in the {@link BacklogFiles}, then
 * the {@link RecentChanges} in memory. While the broker is well, they leave the memory without
 * touching the disk. Otherwise all that is in memory moves to the disk every two seconds, also what
 * has been sent, so that the row stays in order. Each connection's {@link Delivery} sends the row
 * from its start.
 *
 * <p>All of this runs on the broker's thread. The disk gets one {@link DiskTask} at a time, on
 * another.
 */
public final class DiskForwarder implements Forwarder {
  private static final Logger LOG = LoggerFactory.getLogger(DiskForwarder.class);
  private static final long MEMORY_BYTES = 24 << 20;
  private static final long BETWEEN_WRITES = Duration.ofSeconds(2).toNanos();
  private static final long BETWEEN_SAVES = Duration.ofSeconds(5).toNanos();
  private static final long BETWEEN_RETRIES = Duration.ofSeconds(5).toNanos();
  private static final long SLOW_DISK = Duration.ofSeconds(10).toNanos();
  private static final Duration LAST_WRITE = Duration.ofSeconds(5);

  /**
   * What a forwarder needs of its broker's settings.
   *
   * @param hold for how long a change is kept after the broker has acknowledged it
   */
  record Limits(String broker, Path directory, long diskBytes, long memoryBytes, Duration hold) {}

  private final Limits limits;
  private final Executor brokerThread;
  private final Executor diskThread;
  private final LongSupplier clock;
  private final Losses losses;
  private final BufferProblems problems;
  private final RecentChanges recent;
  private final BacklogDisk disk;
  private @Nullable Delivery delivery;
  private Contents contents = Contents.UNKNOWN;

  /** The task that the disk is busy with, and when the latest one began. */
  private @Nullable DiskTask task;

  private long taskAt;
  private long writtenAt;
  private long savedAt;
  private boolean diskHasAnswered;
  private boolean writeHasFailed;
  private boolean readHasFailed;
  private @Nullable Position confirmed;
  private @Nullable Position released;
  private @Nullable Position saved;
  private long lostBeforeOutage;
  private boolean closed;

  /** For a broker whose {@code buffer} is more than 0. */
  public DiskForwarder(MqttSettings settings, Problems problems, Executor brokerThread) {
    this(
        limitsOf(settings),
        problems,
        brokerThread,
        diskThread(settings.name()),
        new RunningTime(System::nanoTime));
  }

  DiskForwarder(
      Limits limits,
      Problems problems,
      Executor brokerThread,
      Executor diskThread,
      LongSupplier clock) {
    this.limits = limits;
    this.brokerThread = brokerThread;
    this.diskThread = diskThread;
    this.clock = clock;
    this.problems = new BufferProblems(limits.broker(), limits.directory(), problems);
    losses = new Losses(limits.broker());
    recent = new RecentChanges(limits.memoryBytes(), losses);
    disk = new BacklogDisk(limits.directory(), limits.diskBytes(), losses);
  }

  static Path directoryIn(Path brokersDirectory) {
    return brokersDirectory.resolve("buffer");
  }

  @Override
  public void add(List<ValueChange> changes) {
    if (changes.isEmpty()) {
      return;
    }
    if (delivery == null) {
      recent.addUnsent(changes, clock.getAsLong());
    } else {
      delivery.add(changes, clock.getAsLong());
    }
  }

  @Override
  public void online(ChangeSink sink) {
    offline();
    logBacklog();
    delivery = new Delivery(sink, recent, losses, limits.hold(), clock, this::wake);
    work();
  }

  @Override
  public void stopping() {
    if (delivery != null) {
      settle(delivery, clock.getAsLong());
      delivery.confirmations().endHold();
    }
  }

  @Override
  public void offline() {
    if (delivery != null) {
      settle(delivery, clock.getAsLong());
      delivery = null;
      recent.markAllUnsent();
    }
  }

  @Override
  public void work() {
    if (closed) {
      return;
    }
    long now = clock.getAsLong();
    Delivery current = delivery;
    if (current != null) {
      settle(current, now);
      boolean writing = task != null && !task.writes().isEmpty();
      if (current.send(diskHasAnswered && !writing && current.hasRead(contents), now)) {
        lostBeforeOutage = losses.byFullBuffer();
      }
    }
    if (task == null) {
      startTaskIfDue(now);
    }
    problems.slow(task != null && now - taskAt >= SLOW_DISK);
    problems.full(losses.byFullBuffer() > lostBeforeOutage);
    losses.logWhatIsDue(now);
  }

  @Override
  public long backlog() {
    return contents.endIndex() - contents.startIndex() + recent.unsent();
  }

  @Override
  public long backlogBytes() {
    return contents.bytes();
  }

  @Override
  public long lost() {
    return losses.total();
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    offline();
    closed = true;
    var last = new DiskTask(confirmed, true, recent.toWrite(ChangeRecord.UNSENT), false, null);
    try {
      CompletableFuture.runAsync(() -> disk.close(last), diskThread)
          .get(LAST_WRITE.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException | ExecutionException e) {
      LOG.warn(
          "mqtt {}: the disk of {} does not answer, so the last {} changes may be lost",
          limits.broker(),
          limits.directory(),
          recent.unsent());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    losses.logAll();
    problems.withdrawAll();
  }

  private void settle(Delivery current, long now) {
    Position reached = current.settle(now);
    if (reached != null) {
      confirmed = reached;
    }
  }

  private void startTaskIfDue(long now) {
    boolean mayRetry = now - taskAt >= BETWEEN_RETRIES;
    Delivery reader = delivery != null && delivery.wantsToRead(contents) ? delivery : null;
    boolean write = isWriteDue(now) && (!writeHasFailed || now - writtenAt >= BETWEEN_RETRIES);
    boolean read = reader != null && (!readHasFailed || mayRetry);
    boolean save = !Objects.equals(confirmed, saved) && now - savedAt >= BETWEEN_SAVES;
    boolean lookAgain = mayRetry && problems.needAnotherLook();
    if (write
        || read
        || save
        || lookAgain
        || !diskHasAnswered
        || !Objects.equals(confirmed, released)) {
      start(write, save, read ? reader : null, now);
    }
  }

  private boolean isWriteDue(long now) {
    boolean stalled = delivery != null && delivery.confirmations().isStalled(now);
    return recent.isHalfFull()
        || recent.longestWait(now) >= BETWEEN_WRITES
        || (stalled && !recent.isEmpty() && now - writtenAt >= BETWEEN_WRITES);
  }

  private void start(boolean write, boolean save, @Nullable Delivery reader, long now) {
    List<Write> writes = List.of();
    if (write) {
      writes =
          recent.toWrite(delivery == null ? ChangeRecord.UNSENT : delivery.confirmations().id());
      writtenAt = now;
    }
    if (save) {
      saved = confirmed;
      savedAt = now;
    }
    released = confirmed;
    var next =
        new DiskTask(
            confirmed, save, writes, reader != null, reader == null ? null : reader.readUpTo());
    task = next;
    taskAt = now;
    diskThread.execute(
        () -> {
          Outcome outcome = disk.run(next);
          brokerThread.execute(() -> finish(next, outcome, reader));
        });
  }

  private void finish(DiskTask done, Outcome outcome, @Nullable Delivery reader) {
    if (closed) {
      return;
    }
    task = null;
    contents = outcome.contents();
    if (!diskHasAnswered) {
      diskHasAnswered = true;
      if (delivery != null) {
        logBacklog();
      }
    }
    if (!done.writes().isEmpty()) {
      recent.removeWritten(outcome.written());
      writeHasFailed = outcome.written().size() < done.writes().size();
    }
    if (reader != null) {
      reader.take(outcome.entries());
      readHasFailed = outcome.entries().isEmpty();
    }
    // That a full disk can be read says nothing about the next write.
    if (!outcome.failure().isEmpty() || !writeHasFailed || recent.unsent() == 0) {
      problems.failed(outcome.failure());
    }
    problems.damaged(contents.damaged());
    work();
  }

  private void logBacklog() {
    if (diskHasAnswered && backlog() > 0) {
      LOG.info("mqtt {}: sending {} changes that have waited", limits.broker(), backlog());
    }
  }

  private void wake() {
    brokerThread.execute(this::work);
  }

  /**
   * That the broker has a Sparkplug message does not mean that the host has it. If the host is
   * gone, its will takes up to one and a half keep-alive periods to tell us.
   */
  private static Limits limitsOf(MqttSettings settings) {
    return new Limits(
        settings.name(),
        directoryIn(settings.directory()),
        settings.bufferBytes(),
        MEMORY_BYTES,
        settings.format() instanceof MqttSettings.Sparkplug
            ? settings.endpoint().keepAlive().multipliedBy(2)
            : Duration.ZERO);
  }

  /** The thread exists only while there is work for it. */
  private static Executor diskThread(String broker) {
    return new ThreadPoolExecutor(
        0,
        1,
        10,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        work -> {
          var thread = new Thread(work, "mqtt-buffer-" + broker);
          thread.setDaemon(true);
          return thread;
        });
  }
}
