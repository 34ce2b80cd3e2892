package io.pcdbridge.history;

import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.settings.HistorySettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the tags' updates and the events into a backlog, and from there into a store. The two steps
 * are {@link #collect}, which never waits, and {@link #write}. {@link RecorderThreads} runs them.
 */
final class Recorder implements History.Recording {
  private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);

  /** What a server's activation is while it stands by. */
  static final long STANDBY = 0;

  /** A crash loses this much. Each batch costs the disk a few pages beside its samples. */
  private static final long BATCH_MILLIS = 5000;

  /** Without tags, an empty batch only keeps the history's age. */
  private static final long EMPTY_BATCH_MILLIS = 60_000;

  private static final long SLOW_MILLIS = 15_000;
  private static final int MOST_NEW_EVENTS = 50_000;

  /**
   * The host's two clocks, in milliseconds.
   *
   * @param steady never steps
   */
  record Clocks(LongSupplier epoch, LongSupplier steady) {
    static final Clocks SYSTEM =
        new Clocks(System::currentTimeMillis, () -> System.nanoTime() / 1_000_000);
  }

  private final Supplier<List<TagUpdate>> updates;
  private final Clocks clocks;
  private final Backlog backlog;
  private final RecordedTags tags;
  private final ClockWatch clockWatch;
  private final StoreWriter writer;
  private final long startedAt;
  private final @Nullable LongSupplier activation;
  private final @Nullable ActivePeriods periods;
  private final Queue<StoredEvent> newEvents = new ConcurrentLinkedQueue<>();
  private final AtomicInteger newEventCount = new AtomicInteger();
  private final AtomicLong eventsLost = new AtomicLong();

  /** Steady times. The last is the largest long while nothing is being written. */
  private long lastBatchAt;

  private long lastRoundAt;
  private volatile long writingSince = Long.MAX_VALUE;

  private boolean losing;
  private long lostBefore;
  private long lastLossAt;

  /** How long the present write has taken, or 0 unless that is too long. */
  private long slowSeconds;

  /** For a server without a partner. */
  Recorder(
      HistorySettings settings,
      Function<HistorySettings, HistoryStore> opener,
      Supplier<List<TagUpdate>> updates,
      Runnable readAnew,
      Clocks clocks,
      long backlogBytes) {
    this(settings, opener, updates, readAnew, clocks, backlogBytes, null);
  }

  /**
   * Nothing happens until its steps are called.
   *
   * @param updates gives those that have come since it was last asked
   * @param readAnew makes each tag give an update, with a value that is read from its device
   * @param backlogBytes how much of the heap the waiting samples may take
   * @param activation see {@link RecorderThreads}
   */
  Recorder(
      HistorySettings settings,
      Function<HistorySettings, HistoryStore> opener,
      Supplier<List<TagUpdate>> updates,
      Runnable readAnew,
      Clocks clocks,
      long backlogBytes,
      @Nullable LongSupplier activation) {
    this.updates = updates;
    this.activation = activation;
    this.clocks = clocks;
    startedAt = clocks.epoch.getAsLong();
    lastBatchAt = clocks.steady.getAsLong();
    lastRoundAt = lastBatchAt - BATCH_MILLIS;
    backlog = new Backlog(backlogBytes, startedAt);
    tags = new RecordedTags(backlog, startedAt);
    clockWatch = new ClockWatch(tags, readAnew, startedAt, lastBatchAt);
    periods = activation == null ? null : new ActivePeriods(activation, tags, backlog, readAnew);
    writer = new StoreWriter(settings, opener, backlog, this::follow);
  }

  @Override
  public HistorySource source() {
    return new LiveSource(writer, backlog, this::collect, standsBy());
  }

  boolean standsBy() {
    return activation != null && activation.getAsLong() == STANDBY;
  }

  /** Takes no lock, since it is called on the channels' threads. */
  @Override
  public void record(StoredEvent event) {
    if (newEventCount.incrementAndGet() <= MOST_NEW_EVENTS) {
      newEvents.add(event);
    } else {
      newEventCount.decrementAndGet();
      eventsLost.incrementAndGet();
    }
  }

  @Override
  public synchronized HistoryStatus status() {
    List<String> problems = new ArrayList<>(writer.problems());
    if (slowSeconds > 0) {
      problems.add("the disk is slow: storing the history has taken " + slowSeconds + " s");
    }
    if (losing) {
      problems.add("samples or events are lost, since they come faster than they can be stored");
    }
    return new HistoryStatus(
        true,
        List.copyOf(problems),
        tags.count(),
        writer.samplesStored(),
        backlog.samplesWaiting(),
        tags.samplesLost(),
        writer.eventsStored(),
        eventsLost.get(),
        writer.bytesOnDisk());
  }

  void apply(HistorySettings settings) {
    writer.apply(settings);
  }

  synchronized void collect() {
    List<TagUpdate> taken = updates.get();
    long steady;
    long now;
    // A pause between the looks at the two clocks would seem to be a step.
    do {
      steady = clocks.steady.getAsLong();
      now = clocks.epoch.getAsLong();
    } while (clocks.steady.getAsLong() - steady > ClockWatch.STEP / 10);
    if (periods != null) {
      taken = periods.admit(taken, now);
    }
    tags.startRound(now);
    clockWatch.accept(taken, now, steady);
    if (writer.needsPresentValues()) {
      tags.restate(Long.MAX_VALUE);
    }
    for (StoredEvent event; (event = newEvents.poll()) != null; ) {
      newEventCount.decrementAndGet();
      if (!backlog.offer(event)) {
        eventsLost.incrementAndGet();
      }
    }
    backlog.completeUntil(tags.endOfRound());
    watchLosses(steady);
    watchDisk(steady);
  }

  /** Does what is due, and may wait for the disk. Only one thread calls it. */
  void write() {
    long steady = clocks.steady.getAsLong();
    boolean due = steady - lastRoundAt >= BATCH_MILLIS;
    if (due || (backlog.hasBatch() && !writer.isFailing())) {
      lastRoundAt = steady;
      endBatchIfDue(steady);
      writingSince = steady;
      writer.round(clocks.epoch.getAsLong());
      writingSince = Long.MAX_VALUE;
    }
  }

  /** Marks every tag as stopped. No update may follow, but events may. */
  synchronized void stopTags() {
    collect();
    tags.stopAll();
    backlog.completeUntil(tags.endOfRound());
  }

  /** Stores the rest and closes the store, on the thread that writes. */
  void finish() {
    synchronized (this) {
      stopTags();
      backlog.endBatch();
    }
    writer.close();
  }

  /** While a batch waits for the store, the next one just grows. */
  private synchronized void endBatchIfDue(long steady) {
    collect();
    boolean nothingToTell = backlog.isEmpty() && tags.count() == 0;
    if (!backlog.hasBatch() && (!nothingToTell || steady - lastBatchAt >= EMPTY_BATCH_MILLIS)) {
      backlog.endBatch();
      lastBatchAt = steady;
    }
  }

  /** The clock may be behind that of the last run, as on a host without a battery. */
  private synchronized void follow(long earlierRecordedUntil) {
    if (earlierRecordedUntil >= startedAt) {
      clockWatch.willPass(earlierRecordedUntil);
    }
  }

  private void watchLosses(long steady) {
    long lost = tags.samplesLost() + eventsLost.get();
    if (lost > lostBefore || tags.isLosing()) {
      if (!losing) {
        LOG.error("the history has no room for more samples or events; gaps are marked as Bad");
      }
      losing = true;
      lastLossAt = steady;
    } else if (losing && steady - lastLossAt >= 2 * BATCH_MILLIS) {
      LOG.warn(
          "the history is complete again; since the start, {} samples and {} events were lost",
          tags.samplesLost(),
          eventsLost.get());
      losing = false;
    }
    lostBefore = lost;
  }

  /** The time in which the whole process stood still is not the disk's. */
  private void watchDisk(long steady) {
    long since = Math.max(writingSince, clockWatch.runningSince());
    long seconds = since <= steady - SLOW_MILLIS ? (steady - since) / 1000 : 0;
    if (seconds > 0 && slowSeconds == 0) {
      LOG.warn("the disk is slow: storing the history has taken {} s", seconds);
    }
    slowSeconds = seconds;
  }
}
