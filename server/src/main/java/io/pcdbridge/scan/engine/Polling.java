package io.pcdbridge.scan.engine;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.line.LoadMeter;
import io.pcdbridge.scan.plan.Block;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Keeps a device's polls in step with what is watched. */
final class Polling {
  /** What the polls need of their device. */
  interface Owner {
    boolean canRead();

    void pollStarted(Block block);

    /** A poll came more than its interval late. */
    void overran();

    void refusedWorkingPoll(long timeLeft, Supplier<List<Span>> otherWorkingPolls);

    /** Has the polls planned anew. */
    void review();
  }

  private final Loop loop;
  private final LoadMeter load;
  private final Timetable timetable;
  private final Dialogue dialogue;
  private final Watchers watchers;
  private final Learning learning;
  private final BackgroundReads background;
  private final Owner owner;

  /** Where in its interval the device is scanned, so that devices are not all asked at once. */
  private final double phase;

  private Map<Block, Poll> polls = Map.of();

  Polling(
      Timetable timetable,
      Dialogue dialogue,
      Watchers watchers,
      Learning learning,
      BackgroundReads background,
      Owner owner,
      double phase) {
    this.loop = dialogue.line().loop();
    this.load = dialogue.line().load();
    this.timetable = timetable;
    this.dialogue = dialogue;
    this.watchers = watchers;
    this.learning = learning;
    this.background = background;
    this.owner = owner;
    this.phase = phase;
  }

  /** Puts a new plan in place of the old. No cell is read later for it than it would have been. */
  void follow(List<Block> plan) {
    Map<Block, Poll> before = polls;
    polls = new LinkedHashMap<>();
    for (Block block : plan) {
      Poll kept = before.get(block);
      Poll poll = kept != null ? kept : successor(block, before.values());
      polls.put(block, poll);
      if (!poll.inFlight) {
        timetable.remove(poll);
        hurryIfAwaited(poll);
        timetable.add(poll);
      }
    }
    for (Poll poll : before.values()) {
      if (!polls.containsKey(poll.block)) {
        poll.dropped = true;
        timetable.remove(poll);
      }
    }
  }

  /** Takes back the values of the polls that have been due since before the given time. */
  void expireOverdue(long time) {
    for (Poll poll : polls.values()) {
      if (poll.due - time <= 0) {
        watchers.expire(poll.block.span());
      }
    }
  }

  /**
   * Takes back the values of the polls that have waited for so long beyond their interval, whatever
   * the reason. Time in which the line did useful work for others does not count, since that is
   * mere overload.
   */
  void expireUnconfirmed(long nanos) {
    long now = loop.nanoTime();
    long useful = load.useful();
    for (Poll poll : polls.values()) {
      if (poll.due - now > 0) {
        poll.usefulWhenDue = useful;
        continue;
      }
      Span span = poll.block.span();
      long limit = poll.block.interval() + nanos;
      if (now - poll.due - (useful - poll.usefulWhenDue) > limit
          && dialogue.image().fresh(span, limit, now) == null) {
        watchers.expire(span);
      }
    }
  }

  /** The reads that the device is known to answer. */
  List<Span> working() {
    return polls.values().stream().flatMap(poll -> poll.working.stream()).toList();
  }

  /** Starts one of this device's polls out of the channel's order, if any is due. */
  boolean startMostUrgent() {
    long now = loop.nanoTime();
    Optional<Poll> urgent =
        polls.values().stream()
            .filter(poll -> !poll.inFlight && poll.due - now <= 0 && mayTry(poll))
            .min(Comparator.comparingLong(poll -> poll.rank));
    urgent.ifPresent(
        poll -> {
          timetable.remove(poll);
          start(poll);
        });
    return urgent.isPresent();
  }

  boolean canStart(Poll poll) {
    return owner.canRead() && mayTry(poll);
  }

  void start(Poll poll) {
    Span span = poll.block.span();
    Fetch fetch =
        isTrial(poll)
            ? background.trial(span, isVariable(poll), end -> trialEnded(poll, end))
            : dialogue.fetch(span, end -> ended(poll, end));
    Span answeredPart = poll.working.isEmpty() || poll.works() ? null : poll.working.get(0);
    poll.inFlight = true;
    owner.pollStarted(poll.block);
    dialogue.send(
        fetch.ofPoll(
            poll.block.interval(),
            answeredPart,
            (refused, timeLeft) -> attemptFailed(poll, refused, timeLeft)));
  }

  private void attemptFailed(Poll poll, boolean refused, long timeLeft) {
    Span span = poll.block.span();
    watchers.doubt(span, timeLeft);
    if (refused && poll.works()) {
      owner.refusedWorkingPoll(
          timeLeft, () -> working().stream().filter(other -> !other.equals(span)).toList());
    }
  }

  private boolean isTrial(Poll poll) {
    return poll.block.background()
        && background.mustYield()
        && !poll.works()
        && dialogue.image().holding(poll.block.span()) == null;
  }

  private boolean mayTry(Poll poll) {
    return !isTrial(poll) || background.mayTry(isVariable(poll));
  }

  private boolean isVariable(Poll poll) {
    return watchers
        .overlapping(poll.block.span())
        .anyMatch(watcher -> watcher.tag.details().origin() == Tag.Origin.DRIVER);
  }

  private Poll successor(Block block, Collection<Poll> before) {
    var poll = new Poll(this, block, timetable.newId());
    poll.regular = true;
    long now = loop.nanoTime();
    poll.due = regularTimeAfter(now, block.interval());
    poll.rank = timetable.rank(poll, poll.due);
    poll.usefulWhenDue = load.useful();
    for (Poll old : before) {
      if (old.block.span().overlaps(block.span())) {
        // One that is under way has had its turn, or a search would keep the head of the queue.
        long due = old.inFlight ? now : old.due;
        poll.due = due - poll.due < 0 ? due : poll.due;
        poll.rank = Math.min(poll.rank, old.inFlight ? timetable.rank(poll, now) : old.rank);
        poll.usefulWhenDue =
            old.inFlight ? poll.usefulWhenDue : Math.min(poll.usefulWhenDue, old.usefulWhenDue);
        poll.regular &= old.regular && old.block.interval() == block.interval();
        poll.working =
            Stream.concat(poll.working.stream(), old.working.stream())
                .filter(block.span()::contains)
                .distinct()
                .toList();
      }
    }
    return poll;
  }

  private void hurryIfAwaited(Poll poll) {
    long now = loop.nanoTime();
    if (poll.due - now > 0
        && watchers.overlapping(poll.block.span()).anyMatch(Watcher::needsRead)) {
      poll.regular = false;
      poll.due = now;
      poll.rank = Math.min(poll.rank, timetable.rank(poll, now));
    }
    if (watchers.overlapping(poll.block.span()).anyMatch(watcher -> watcher.doubt != null)) {
      // Its values were part of a read that failed, and end unless they are confirmed.
      poll.rank = Math.min(poll.rank, timetable.foremost());
    }
  }

  private void trialEnded(Poll poll, Fetch.End end) {
    Span span = poll.block.span();

    boolean failed = end instanceof Fetch.Ignored || end instanceof Fetch.Refused;
    boolean several =
        watchers.overlapping(span).anyMatch(w -> w.start > span.start() || w.end < span.end());
    if (failed && several && background.divide(span)) {
      owner.review();
    } else if (end instanceof Fetch.Ignored) {
      // One timeout is too little to learn from.
      watchers.fail(span, isVariable(poll) ? Quality.NOT_SUPPORTED : Quality.NO_COMMUNICATION);
    } else {
      ended(poll, end);
      return;
    }
    finish(poll, end);
  }

  private void ended(Poll poll, Fetch.End end) {
    Span span = poll.block.span();
    if (end instanceof Fetch.Answered) {
      poll.working = poll.works() ? poll.working : List.of(span);
    } else if (!(end instanceof Fetch.Abandoned)) {
      polls
          .values()
          .forEach(
              each ->
                  each.working =
                      each.working.stream().filter(part -> !part.contains(span)).toList());
      List<Tag> tags = watchers.overlapping(span).map(watcher -> watcher.tag).toList();
      Quality quality = learning.from(span, tags, end);
      // What was learned has usually replaced this poll by smaller ones, which are due at once.
      if (quality == Quality.DEVICE_FAILURE || !poll.dropped) {
        watchers.fail(span, quality);
      }
    }
    finish(poll, end);
  }

  private void finish(Poll poll, Fetch.End end) {
    poll.inFlight = false;
    if (poll.dropped) {
      return;
    }
    reschedule(poll);
    // A value that ended while the read was under way takes only a newer one.
    if (end instanceof Fetch.Answered answered
        && watchers.anyFailedSince(requireNonNull(answered.snapshot()).nanos())) {
      hurryIfAwaited(poll);
    }
    timetable.add(poll);
  }

  private void reschedule(Poll poll) {
    long now = loop.nanoTime();
    long interval = poll.block.interval();
    long next = regularTimeAfter(poll.due, interval);
    long latest = regularTimeAfter(now, interval) - interval;
    if (latest - next > 0 && poll.regular && interval > 0 && !poll.block.background()) {
      owner.overran();
    }
    // A first read that ends after its regular time has done for that time as well.
    poll.due = !poll.regular ? latest + interval : latest - next > 0 ? latest : next;
    poll.regular = true;
    poll.rank = timetable.rank(poll, poll.due);
    poll.usefulWhenDue = load.useful();
  }

  private long regularTimeAfter(long time, long interval) {
    return interval == 0
        ? time
        : time + interval - Math.floorMod(time - (long) (phase * interval), interval);
  }
}
