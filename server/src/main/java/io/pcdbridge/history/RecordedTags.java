package io.pcdbridge.history;

import static io.pcdbridge.history.StatusCodeNumbers.DATA_LOST;
import static io.pcdbridge.history.StatusCodeNumbers.STOPPED;

import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.plant.HistoryRule;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.text.Deadbands;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides which of the tags' updates are stored, and marks each gap between them. */
final class RecordedTags {
  private final Backlog backlog;
  private final Map<TagPath, Recorded> tags = new HashMap<>();

  /** The tags that have a mark in place of their samples, until there is room again. */
  private final List<Recorded> suspended = new ArrayList<>();

  /**
   * The newest mark that a tag which is not recorded now may have. A first sample may come from the
   * engine's memory with an earlier time, and must still follow it.
   */
  private StoredSample lastStop;

  /**
   * Where the last interruption began. A sample up to this time tells nothing of the time after.
   */
  private long staleUntil = Long.MIN_VALUE;

  private boolean interrupted;
  private long now;
  private long latest;
  private long lost;

  RecordedTags(Backlog backlog, long startedAt) {
    this.backlog = backlog;
    lastStop = new StoredSample(startedAt - 1, null, STOPPED);
  }

  /** After a time without recording. No sample will be earlier than this. */
  void startAt(long epochMillis) {
    lastStop = new StoredSample(epochMillis - 1, null, STOPPED);
  }

  /** Call it before each round of updates, with a time after all of them. */
  void startRound(long epochMillis) {
    now = epochMillis;
    latest = epochMillis;
    if (now < staleUntil) {
      // The clock was set back, so a time no longer tells on which side of the gap it is.
      staleUntil = Long.MIN_VALUE;
    }
    if (!suspended.isEmpty() && backlog.hasAmpleRoom()) {
      suspended.forEach(Recorded::resume);
      suspended.clear();
    }
  }

  /** No sample of this round has a later time. */
  long endOfRound() {
    return latest;
  }

  void accept(TagUpdate update) {
    Tag tag = update.tag();
    lost += update.lost();
    Recorded recorded = tags.get(update.path());
    if (recorded == null && tag != null) {
      recorded = new Recorded(update.path(), tag);
      tags.put(update.path(), recorded);
    }
    if (recorded == null) {
      return;
    }
    if (update.lost() > 0 && recorded.seen != null) {
      recorded.markGap(Math.min(recorded.seen.epochMillis(), now));
    }
    if (tag == null) {
      recorded.stop();
      lastStop = new StoredSample(latest, null, STOPPED);
      tags.remove(update.path());
    } else if (update.sample().epochMillis() > staleUntil) {
      recorded.accept(tag, update.sample());
    } else if (!interrupted) {
      // A device that sends by itself cannot be asked, so clients too get what it sent last.
      recorded.accept(tag, new Sample(update.sample().value(), update.sample().quality(), now));
    }
  }

  /** From this time on nothing is known, until each tag changes or is restated. */
  void markGap(long epochMillis) {
    tags.values().forEach(recorded -> recorded.markGap(epochMillis));
  }

  /**
   * Marks a time from which nobody looked, and forgets the values, so that none is restated.
   *
   * @param updates from both sides of the gap
   */
  void interrupt(long epochMillis, List<TagUpdate> updates) {
    updates.stream().filter(it -> it.sample().epochMillis() <= epochMillis).forEach(this::accept);
    markGap(epochMillis);
    tags.values().forEach(recorded -> recorded.seen = null);
    staleUntil = epochMillis < now ? epochMillis : Long.MIN_VALUE;
    interrupted = true;
    updates.stream().filter(it -> it.sample().epochMillis() > epochMillis).forEach(this::accept);
  }

  /** The updates from now on come from reads after the interruption. */
  void endInterruption() {
    interrupted = false;
  }

  /** Stores the present value of each tag that has no sample from the given time to now. */
  void restate(long since) {
    tags.values().forEach(recorded -> recorded.restate(since));
  }

  void stopAll() {
    tags.values().forEach(Recorded::stop);
    tags.clear();
  }

  int count() {
    return tags.size();
  }

  long samplesLost() {
    return lost;
  }

  boolean isLosing() {
    return !suspended.isEmpty();
  }

  /** One tag, with the last sample that was seen of it and the last that was stored. */
  private final class Recorded {
    private final TagPath path;
    private Tag tag;
    private @Nullable StoredSample seen;
    private StoredSample stored = lastStop;
    private boolean isSuspended;

    Recorded(TagPath path, Tag tag) {
      this.path = path;
      this.tag = tag;
    }

    @SuppressWarnings("ReferenceEquality") // Each sample has the same object until a reload.
    void accept(Tag meaning, Sample sample) {
      // A time far ahead was taken before the clock was set back.
      long time = sample.epochMillis() > now + ClockWatch.STEP ? now : sample.epochMillis();
      var next = new StoredSample(time, sample.value(), StatusCodeNumbers.of(sample.quality()));
      HistoryRule rule = meaning.details().history();
      boolean rescaled = meaning != tag && !meaning.codec().equals(tag.codec());
      double deadband = rule == null || rescaled ? 0 : rule.deadband();
      tag = meaning;
      StoredSample before = isSuspended ? seen : stored;
      seen = next;
      if (before == null || differs(before, next, deadband)) {
        keep(next);
      }
    }

    void markGap(long epochMillis) {
      if (stored.status() != DATA_LOST) {
        mark(epochMillis, DATA_LOST);
      }
    }

    void restate(long since) {
      if (seen != null
          && !isSuspended
          && (stored.status() == DATA_LOST
              || stored.epochMillis() < since
              || stored.epochMillis() > now + ClockWatch.STEP)) {
        seen = new StoredSample(now, seen.value(), seen.status());
        keep(seen);
      }
    }

    void resume() {
      if (isSuspended && seen != null) {
        store(seen);
      }
      isSuspended = false;
    }

    /** A suspended tag has its mark already, and memory must not grow with each reload. */
    void stop() {
      if (isSuspended) {
        lost++;
      } else {
        mark(now, STOPPED);
      }
      isSuspended = false;
    }

    private boolean differs(StoredSample before, StoredSample next, double deadband) {
      if (before.status() != next.status()) {
        return true;
      }
      return before.value() != null
          && next.value() != null
          && Deadbands.isExceeded(before.value(), next.value(), tag.codec().type(), deadband);
    }

    private void keep(StoredSample sample) {
      if (isSuspended) {
        // Not this one, which is stored if there is room before the next, but the one before it.
        lost++;
      } else if (backlog.isFull()) {
        markGap(sample.epochMillis());
        isSuspended = true;
        suspended.add(this);
      } else {
        store(sample);
      }
    }

    private void mark(long epochMillis, int status) {
      store(new StoredSample(epochMillis, null, status));
    }

    /**
     * A sample has the time of its request, which may be before the last one's after a reload or a
     * mark. It is the later one all the same. Only a clock that was set back makes times go back.
     */
    private void store(StoredSample sample) {
      StoredSample inOrder = sample;
      if (sample.epochMillis() <= stored.epochMillis()
          && stored.epochMillis() <= now + ClockWatch.STEP) {
        inOrder = new StoredSample(stored.epochMillis() + 1, sample.value(), sample.status());
      }
      stored = inOrder;
      if (inOrder.epochMillis() <= now + ClockWatch.STEP) {
        latest = Math.max(latest, inOrder.epochMillis());
      }
      backlog.add(new TagSample(path, tag, inOrder));
    }
  }
}
