package io.pcdbridge.scan.engine.reading;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * When each poll of a channel is due, and which of those that are due goes first.
 *
 * <p>The one with the earliest deadline does. Deadlines are kept on a clock of their own, which
 * stands still while a deadline is overdue: on an overloaded line every poll then slows by the same
 * factor, none starves, and there is no backlog to catch up with afterwards. Time lost to timeouts
 * does count, or a noisy line would let the slow polls grow stale unseen.
 */
public final class PollTimetable {
  private static final long FIRST_READ_DEADLINE = Duration.ofSeconds(1).toNanos();
  private static final Comparator<Poll> BY_DUE =
      (a, b) -> a.due != b.due ? Long.signum(a.due - b.due) : Long.signum(a.id - b.id);

  private final Loop loop;
  private final LongSupplier lostToTimeouts;
  private final NavigableSet<Poll> waiting = new TreeSet<>(BY_DUE);
  private final NavigableSet<Poll> due =
      new TreeSet<>(
          (a, b) -> a.rank != b.rank ? Long.signum(a.rank - b.rank) : Long.signum(a.id - b.id));

  /** Polls that run as fast as the line goes, in turn. Each is due when its last read ends. */
  private final Set<Poll> free = new TreeSet<>(BY_DUE);

  /** Background polls that are due, in turn. */
  private final Set<Poll> background = new LinkedHashSet<>();

  private long deadlineClock;
  private long tickedAt;
  private long lost;
  private long ids;

  public PollTimetable(Loop loop, LongSupplier lostToTimeouts) {
    this.loop = loop;
    this.lostToTimeouts = lostToTimeouts;
    tickedAt = loop.nanoTime();
  }

  long newId() {
    return ids++;
  }

  /** The rank of a poll that is due at the given time. */
  long rank(Poll poll, long dueAt) {
    long interval = poll.block.interval();
    long allowed = poll.regular ? interval : Math.min(interval, FIRST_READ_DEADLINE);
    return Math.max(0, dueAt - tick()) + deadlineClock + allowed;
  }

  /** A rank ahead of all polls that are due. */
  long foremost() {
    return Math.min(deadlineClock, due.isEmpty() ? deadlineClock : due.first().rank) - 1;
  }

  void add(Poll poll) {
    boolean inTurn = poll.block.interval() == 0 && !poll.block.background() && !poll.confirming;
    (inTurn ? free : waiting).add(poll);
  }

  void remove(Poll poll) {
    free.remove(poll);
    background.remove(poll);
    waiting.remove(poll);
    due.remove(poll);
  }

  /** Starts the most urgent poll that is due and whose device can take it. */
  public boolean startDue() {
    long now = tick();
    while (!waiting.isEmpty() && waiting.first().due - now <= 0) {
      Poll poll = requireNonNull(waiting.pollFirst());
      (poll.block.background() ? background : due).add(poll);
    }
    return startFirst(due);
  }

  public boolean startFree() {
    return startFirst(free);
  }

  public boolean startBackground() {
    return startFirst(background);
  }

  /** The next poll that is not due yet. */
  public @Nullable Poll next() {
    return waiting.isEmpty() ? null : waiting.first();
  }

  private static boolean startFirst(Set<Poll> polls) {
    for (Poll poll : polls) {
      if (poll.owner.canStart(poll)) {
        polls.remove(poll);
        poll.owner.start(poll);
        return true;
      }
    }
    return false;
  }

  private long tick() {
    long now = loop.nanoTime();
    long advanced = deadlineClock + now - tickedAt;
    deadlineClock =
        due.isEmpty() ? advanced : Math.max(deadlineClock, Math.min(advanced, due.first().rank));
    deadlineClock += lostToTimeouts.getAsLong() - lost;
    lost = lostToTimeouts.getAsLong();
    tickedAt = now;
    return now;
  }
}
