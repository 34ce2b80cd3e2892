package io.pcdbridge.history;

import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.settings.HistorySettings;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Records a running plant. One thread collects, so that the other is free to wait for the disk. */
public final class RecorderThreads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecorderThreads.class);
  private static final long TICK_MILLIS = 250;
  private static final long CLOSING_MILLIS = 10_000;
  private static final long BACKLOG_BYTES =
      Math.min(Runtime.getRuntime().maxMemory() / 6, 256_000_000);
  private static final int QUEUED_UPDATES = (int) (BACKLOG_BYTES / 200);

  private final RecordedUpdates updates;
  private final Recorder recorder;
  private final List<Watch> events;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread writing;

  /** For a server without a partner. */
  public RecorderThreads(
      LivePlant plant, HistorySettings settings, Function<HistorySettings, HistoryStore> opener) {
    this(plant, settings, opener, null);
  }

  /**
   * Starts at once, and does not touch the disk.
   *
   * @param opener is called on the writing thread, and again for as long as it throws
   * @param activation null without a partner. It gives 0 while this server stands by, and another
   *     number for each time that it is active
   */
  public RecorderThreads(
      LivePlant plant,
      HistorySettings settings,
      Function<HistorySettings, HistoryStore> opener,
      @Nullable LongSupplier activation) {
    updates = new RecordedUpdates(plant, QUEUED_UPDATES);
    recorder =
        new Recorder(
            settings,
            opener,
            updates::take,
            updates::readAnew,
            Recorder.Clocks.SYSTEM,
            BACKLOG_BYTES,
            activation);
    events = List.of(plant.onEvent(this::record), plant.wantCpuEvents());
    start("history", recorder::collect, () -> {});
    writing = start("history-store", recorder::write, recorder::finish);
  }

  public History.Recording recording() {
    return recorder;
  }

  /** Takes up a new {@code keep} and {@code max-size}. */
  public void apply(HistorySettings settings) {
    recorder.apply(settings);
  }

  /** Ends the polling, and marks each tag as stopped. Events are recorded until it is closed. */
  public void stopTags() {
    updates.close();
    recorder.stopTags();
  }

  /** Waits for the rest to be stored, but not for a disk that hangs. */
  @Override
  public void close() {
    stopTags();
    events.forEach(Watch::close);
    closing.countDown();
    try {
      writing.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (writing.isAlive()) {
      LOG.warn("the disk does not answer; the end of the history may be lost");
    }
  }

  private void record(PlantEvent event) {
    if (!recorder.standsBy()) {
      recorder.record(StoredEvent.of(event));
    }
  }

  private Thread start(String name, Runnable step, Runnable last) {
    var thread = new Thread(() -> repeat(step, last), name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private void repeat(Runnable step, Runnable last) {
    try {
      do {
        try {
          step.run();
        } catch (RuntimeException e) {
          LOG.error("a step of the recording failed", e);
        }
      } while (!closing.await(TICK_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    last.run();
  }
}
