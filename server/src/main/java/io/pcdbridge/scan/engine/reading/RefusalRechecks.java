package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.engine.health.Backoff;
import io.pcdbridge.scan.engine.request.DeviceRead;
import io.pcdbridge.scan.plan.LearnedLimits;
import io.pcdbridge.scan.plan.ReadPlans;
import io.pcdbridge.scan.plan.RefusedValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Now and then tries again what a device has refused, until it is served. Neighbours are tried in
 * one read first, so that all that was learned while the device was starting is soon gone.
 */
final class RefusalRechecks {
  private static final long INTERVAL = Duration.ofSeconds(30).toNanos();

  /** A refusal costs the line little, so a round bears several. It ends at the first timeout. */
  private static final int REFUSALS_A_ROUND = 4;

  /** What only makes the plan dearer is worth a timeout less and less often, down to this. */
  private static final int MOST_ROUNDS_APART = 32;

  private final Loop loop;
  private final LearnedLimits limits;
  private final ReadPlans plans;
  private final Runnable changed;
  private final Backoff backoff = new Backoff();
  private final Deque<List<Span>> groups = new ArrayDeque<>();

  /** Holes that a client has wanted since the last round. */
  private final Set<Span> wanted = new HashSet<>();

  private Loop.@Nullable Timer timer;
  private int refusalsLeft;
  private int roundsApart = 1;
  private int roundsToSkip;

  /** Whether the device has served anything since it last refused. */
  private boolean serving = true;

  RefusalRechecks(Loop loop, LearnedLimits limits, ReadPlans plans, Runnable changed) {
    this.loop = loop;
    this.limits = limits;
    this.plans = plans;
    this.changed = changed;
  }

  void wanted(RefusedValue hole) {
    wanted.add(hole.span());
  }

  void answered() {
    serving = true;
  }

  /** Something has been learned. A device that refuses all may be starting, and is asked soon. */
  void refused(boolean byReply) {
    serving = !byReply;
    roundsApart = 1;
    roundsToSkip = 0;
    backoff.reset();
    if (timer == null || byReply) {
      nextRound(byReply ? 2 * backoff.next() : INTERVAL);
    }
  }

  boolean isDue() {
    return refusalsLeft > 0 && !groups.isEmpty();
  }

  DeviceRead take(Runnable ended) {
    List<Span> group = groups.remove();
    return DeviceRead.trial(
        ReadPlans.hull(group),
        end -> {
          ended.run();
          tried(group, end);
        });
  }

  void stop() {
    if (timer != null) {
      timer.cancel();
    }
    timer = null;
    groups.clear();
    wanted.clear();
  }

  private void tried(List<Span> group, DeviceRead.End end) {
    if (end instanceof DeviceRead.Answered) {
      limits.reopen(group);
      refusalsLeft = REFUSALS_A_ROUND;
      roundsApart = 1;
      changed.run();
      return;
    }
    if (group.size() > 1) {
      groups.addFirst(group.subList(group.size() / 2, group.size()));
      groups.addFirst(group.subList(0, group.size() / 2));
    }
    refusalsLeft = end instanceof DeviceRead.Refused ? refusalsLeft - 1 : 0;
    if (end instanceof DeviceRead.Ignored && limits.holeAt(group.get(0)) == null) {
      roundsToSkip = roundsApart;
      roundsApart = Math.min(2 * roundsApart, MOST_ROUNDS_APART);
    }
  }

  private void nextRound(long wait) {
    if (timer != null) {
      timer.cancel();
    }
    timer = loop.schedule(wait, () -> round(wait));
  }

  private void round(long waited) {
    timer = null;
    if (waited == INTERVAL) {
      limits.reopen(limits.holes().stream().filter(hole -> !wanted.contains(hole)).toList());
      limits.dropIdleBarriers();
      // Planning tells anew what is still watched.
      wanted.clear();
    }
    List<Span> doubted = new ArrayList<>(limits.holes());
    List<Span> costlyRefusals = limits.costlyRefusals();
    if (!doubted.isEmpty() || !costlyRefusals.isEmpty() || limits.searching()) {
      nextRound(serving ? INTERVAL : backoff.next());
    }
    if (--roundsToSkip < 0) {
      roundsToSkip = 0;
      doubted.addAll(costlyRefusals);
    }
    Set<Span> standing = new HashSet<>(doubted);
    groups.removeIf(group -> group.stream().noneMatch(standing::contains));
    queueTheRest(doubted);
    refusalsLeft = REFUSALS_A_ROUND;
    changed.run();
  }

  private void queueTheRest(List<Span> doubted) {
    Set<Span> queued = groups.stream().flatMap(List::stream).collect(Collectors.toSet());
    groups.addAll(plans.groups(doubted.stream().filter(span -> !queued.contains(span)).toList()));
  }
}
