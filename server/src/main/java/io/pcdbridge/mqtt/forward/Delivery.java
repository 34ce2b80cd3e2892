package io.pcdbridge.mqtt.forward;

import io.pcdbridge.mqtt.ChangeSink;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.forward.BacklogFiles.Entry;
import io.pcdbridge.mqtt.forward.BacklogFiles.Position;
import io.pcdbridge.plant.TagPath;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What is sent on one connection. The backlog has a head start, so that after a short outage each
 * tag's messages are in strict order. Then live changes go at once, and the rest of the backlog
 * beside them.
 */
final class Delivery {
  private static final long HEAD_START = Duration.ofSeconds(2).toNanos();
  private static final int READ_AHEAD = 4000;

  private record SentUpTo(Position position, long sendNumber) {}

  private final ChangeSink sink;
  private final RecentChanges recent;
  private final Losses losses;
  private final Confirmations confirmations;
  private final LongSupplier clock;
  private final Runnable wake;
  private final long startedAt;
  private final ReplayPace pace = new ReplayPace();
  private final Deque<Entry> readAhead = new ArrayDeque<>();
  private final Deque<SentUpTo> unconfirmed = new ArrayDeque<>();

  /** Tags that have changed without a live message. */
  private final Set<TagPath> outdated = new HashSet<>();

  /** Tags whose last message may be a historical one. */
  private final Set<TagPath> replayed = new HashSet<>();

  private @Nullable Position readUpTo;
  private int sentOfFirst;
  private boolean live;

  /** {@code wake} is called when more of the backlog can be sent. */
  Delivery(
      ChangeSink sink,
      RecentChanges recent,
      Losses losses,
      Duration hold,
      LongSupplier clock,
      Runnable wake) {
    this.sink = sink;
    this.recent = recent;
    this.losses = losses;
    this.confirmations = new Confirmations(hold);
    this.clock = clock;
    this.wake = wake;
    this.startedAt = clock.getAsLong();
  }

  Confirmations confirmations() {
    return confirmations;
  }

  /** Sends new changes as live if it can, and leaves them in {@code recent} either way. */
  void add(List<ValueChange> changes, long now) {
    if (live && sink.hasRoom()) {
      recent.add(changes, now, confirmations.add(sink.live(changes), now));
    } else {
      recent.addUnsent(changes, now);
      changes.forEach(change -> outdated.add(change.path()));
    }
  }

  /** Lets go of what is confirmed. Returns how far that reaches on disk, if further than before. */
  @Nullable Position settle(long now) {
    confirmations.update(now);
    recent.removeConfirmed(confirmations.confirmed());
    Position confirmed = null;
    while (!unconfirmed.isEmpty()
        && unconfirmed.getFirst().sendNumber() <= confirmations.confirmed()) {
      confirmed = unconfirmed.removeFirst().position();
    }
    return confirmed;
  }

  /** Null before the first read. */
  @Nullable Position readUpTo() {
    return readUpTo;
  }

  boolean hasRead(DiskTask.Contents disk) {
    return disk.endIndex() <= Math.max(disk.startIndex(), readUpTo == null ? 0 : readUpTo.index());
  }

  boolean wantsToRead(DiskTask.Contents disk) {
    return !hasRead(disk)
        && readAhead.stream().mapToInt(entry -> toSend(entry).size() + 1).sum() < READ_AHEAD;
  }

  void take(List<Entry> entries) {
    for (Entry entry : entries) {
      readAhead.add(entry);
      readUpTo = entry.end();
    }
  }

  /**
   * Sends what is due, and returns whether all of the backlog has been sent.
   *
   * @param diskIsRead whether nothing is on the disk, or on its way there, that has not been taken
   */
  boolean send(boolean diskIsRead, long now) {
    passSentEntries();
    while (pace.allowsMore(now) && sink.hasRoom()) {
      if (!readAhead.isEmpty()) {
        sendFromDisk(now);
      } else if (diskIsRead && recent.unsent() > 0) {
        recent.sendOldest(pace.nextSend(), changes -> sendHistorical(changes, now));
      } else {
        break;
      }
    }
    boolean done = diskIsRead && readAhead.isEmpty() && recent.unsent() == 0;
    if (!live && (done || now - startedAt >= HEAD_START)) {
      live = true;
      sink.startLive();
    }
    if (live && sink.hasRoom()) {
      republish(outdated);
    }
    if (done) {
      republish(replayed);
    }
    return done;
  }

  private void sendFromDisk(long now) {
    List<ValueChange> portion = new ArrayList<>();
    Position reached = null;
    while (!readAhead.isEmpty() && portion.size() < pace.nextSend()) {
      List<ValueChange> changes = toSend(readAhead.getFirst());
      int end = Math.min(changes.size(), sentOfFirst + pace.nextSend() - portion.size());
      portion.addAll(changes.subList(sentOfFirst, end));
      sentOfFirst = end;
      if (end == changes.size()) {
        reached = readAhead.removeFirst().end();
        sentOfFirst = 0;
      }
    }
    long number = sendHistorical(portion, now);
    if (reached != null) {
      unconfirmed.add(new SentUpTo(reached, number));
    }
    passSentEntries();
  }

  /** These may leave the disk once all that has been sent so far is confirmed. */
  private void passSentEntries() {
    while (!readAhead.isEmpty() && toSend(readAhead.getFirst()).isEmpty()) {
      Position reached = readAhead.removeFirst().end();
      // A stalled broker must not make this list grow.
      if (!unconfirmed.isEmpty() && unconfirmed.getLast().sendNumber() == confirmations.latest()) {
        unconfirmed.removeLast();
      }
      unconfirmed.add(new SentUpTo(reached, confirmations.latest()));
    }
  }

  private List<ValueChange> toSend(Entry entry) {
    return entry.record().sentOn() == confirmations.id() ? List.of() : entry.record().changes();
  }

  private long sendHistorical(List<ValueChange> changes, long now) {
    int count = changes.size();
    List<ValueChange> accepted = changes.stream().filter(sink::accepts).toList();
    losses.add(Losses.Cause.CHANGED_TAG, count - accepted.size());
    if (live) {
      accepted.forEach(change -> replayed.add(sink.shared(change.path())));
    }
    pace.sent(count, now);
    CompletableFuture<Void> arrival = sink.historical(accepted);
    return confirmations.add(
        arrival.thenRun(
            () -> {
              pace.arrived(count, clock.getAsLong() - now);
              wake.run();
            }),
        now);
  }

  private void republish(Set<TagPath> tags) {
    if (!tags.isEmpty()) {
      sink.republish(List.copyOf(tags));
      tags.clear();
    }
  }
}
