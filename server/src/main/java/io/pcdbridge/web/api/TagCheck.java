package io.pcdbridge.web.api;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads every tag once, to find wrong addresses that nobody polls yet. It watches some tags of each
 * channel at a time, in the background, so clients keep the line. Its thread lasts while it runs.
 */
final class TagCheck {
  private static final int BATCH = 500;
  private static final int MOST_CHANNELS = 32;
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  /** For the next answer. On a busy line, each timeout is followed by a long pause. */
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  /** A device that only sends has a value at once, or perhaps in an hour. */
  private static final Duration PATIENCE_UNASKED = Duration.ofSeconds(2);

  record Progress(
      String state,
      Instant started,
      @Nullable Instant ended,
      int total,
      int read,
      int skipped,
      int bad) {}

  private final LivePlant plant;
  private final Clock clock;
  private final Instant started;
  private final Map<String, DeviceFindings> findings = new HashMap<>();
  private final Deque<Deque<Batch>> waiting = new ArrayDeque<>();
  private final Semaphore wake = new Semaphore(0);
  private volatile boolean stopped;
  private @Nullable Instant ended;
  private int total;
  private int read;
  private int skipped;
  private int bad;

  private TagCheck(LivePlant plant, Clock clock) {
    this.plant = plant;
    this.clock = clock;
    started = clock.instant();
    plant.channels().forEach(this::plan);
  }

  static TagCheck start(LivePlant plant, Clock clock, Optional<TagCheck> last) {
    var check = new TagCheck(plant, clock);
    for (DeviceFindings found : check.findings.values()) {
      last.flatMap(earlier -> earlier.of(found.device)).ifPresent(found::takeOver);
    }
    var thread = new Thread(check::run, "tag-check");
    thread.setDaemon(true);
    thread.start();
    return check;
  }

  void stop() {
    stopped = true;
    wake.release();
  }

  synchronized boolean isRunning() {
    return ended == null;
  }

  /** Empty if a reload has added or changed the device since. */
  Optional<DeviceFindings> of(LiveDevice device) {
    return Optional.ofNullable(findings.get(device.config().name()))
        .filter(found -> found.device.equals(device));
  }

  synchronized Progress progress() {
    String state = ended == null ? "running" : coversPlant() ? "finished" : "outdated";
    return new Progress(state, started, ended, total, read, skipped, bad);
  }

  private boolean coversPlant() {
    return plant.channels().stream()
        .flatMap(channel -> channel.devices().stream())
        .allMatch(device -> of(device).filter(DeviceFindings::coversPresentTags).isPresent());
  }

  private synchronized void plan(LiveChannel channel) {
    Deque<Batch> batches = new ArrayDeque<>();
    for (LiveDevice device : channel.devices()) {
      var found = new DeviceFindings(device);
      findings.put(device.config().name(), found);
      List<Tag> tags = found.toRead;
      total += tags.size();
      // A call costs money, and there may be hundreds of sites.
      if (!device.config().enabled()
          || channel.status().linkInUse(channel.config()).modem().isPresent()) {
        skipped += tags.size();
        continue;
      }
      for (int from = 0; from < tags.size(); from += BATCH) {
        batches.add(new Batch(found, tags.subList(from, Math.min(from + BATCH, tags.size()))));
      }
    }
    waiting.add(batches);
  }

  private void run() {
    List<Deque<Batch>> active = new ArrayList<>();
    try {
      while (!stopped && !(active.isEmpty() && waiting.isEmpty())) {
        if (active.size() < MOST_CHANNELS && !waiting.isEmpty()) {
          active.add(waiting.remove());
          continue;
        }
        boolean anyEnded = active.removeIf(TagCheck::advance);
        if (!anyEnded && wake.tryAcquire(1, TimeUnit.SECONDS)) {
          wake.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      active.stream().filter(batches -> !batches.isEmpty()).forEach(each -> each.element().close());
      end();
    }
  }

  /** Goes on with one channel's batches; true when none is left. */
  private static boolean advance(Deque<Batch> batches) {
    while (!batches.isEmpty() && batches.element().step()) {
      batches.remove().close();
    }
    return batches.isEmpty();
  }

  private synchronized void end() {
    skipped = total - read;
    ended = clock.instant();
  }

  private synchronized void count(DeviceFindings found, Tag tag, @Nullable Sample sample) {
    if (sample != null && found.add(tag, sample)) {
      read++;
      bad += sample.quality().isFault() ? 1 : 0;
    } else {
      skipped++;
    }
  }

  /** Some tags of one device, which are watched until each has had a sample. */
  private final class Batch {
    private final DeviceFindings found;
    private final List<Tag> tags;
    private final List<Watch> watches = new ArrayList<>();
    private final Map<String, Sample> samples = new ConcurrentHashMap<>();
    private int heard;
    private long heardAt;

    Batch(DeviceFindings found, List<Tag> tags) {
      this.found = found;
      this.tags = tags;
    }

    /** Begins, or looks at what has come. True if there is nothing more to wait for. */
    boolean step() {
      if (!isCurrent()) {
        return true;
      }
      if (watches.isEmpty()) {
        heardAt = System.nanoTime();
        tags.forEach(
            tag ->
                watches.add(
                    found.device.watchInBackground(tag, INTERVAL, each -> hear(tag, each))));
      }
      if (samples.size() > heard) {
        heard = samples.size();
        heardAt = System.nanoTime();
      }
      Duration patience = found.device.config().isPolled() ? PATIENCE : PATIENCE_UNASKED;
      return heard == tags.size() || System.nanoTime() - heardAt > patience.toNanos();
    }

    void close() {
      watches.forEach(Watch::close);
      // A retired device fails its watches, which says nothing of its tags.
      boolean valid = isCurrent();
      tags.forEach(tag -> count(found, tag, valid ? samples.get(tag.name()) : null));
    }

    private void hear(Tag tag, Sample sample) {
      samples.put(tag.name(), sample);
      if (samples.size() == tags.size()) {
        wake.release();
      }
    }

    private boolean isCurrent() {
      return plant.device(found.device.config().name()).equals(Optional.of(found.device));
    }
  }
}
