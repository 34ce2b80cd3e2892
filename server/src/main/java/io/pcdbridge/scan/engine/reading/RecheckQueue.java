package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.scan.plan.DeviceReadPlanner;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Refused reads that wait to be tried again, in groups of neighbours, and how many more may fail
 * before this round ends.
 */
final class RecheckQueue {
  /** A round ends after this many failures. */
  private static final int ROUND = 4;

  private final Deque<List<Span>> groups = new ArrayDeque<>();
  private int failuresLeft;

  /** Begins a round. What has had its turn goes behind what has not. */
  void refill(List<Span> refused, DeviceReadPlanner plans) {
    keepOnly(refused);
    Set<Span> queued = groups.stream().flatMap(List::stream).collect(Collectors.toSet());
    groups.addAll(plans.groups(refused.stream().filter(span -> !queued.contains(span)).toList()));
    failuresLeft = ROUND;
  }

  void keepOnly(List<Span> refused) {
    Set<Span> standing = new HashSet<>(refused);
    groups.removeIf(group -> group.stream().noneMatch(standing::contains));
  }

  boolean isDue() {
    return failuresLeft > 0 && !groups.isEmpty();
  }

  List<Span> take() {
    return groups.remove();
  }

  void served() {
    failuresLeft = ROUND;
  }

  /** The halves of the group are next. */
  void failed(List<Span> group, boolean endsRound) {
    if (group.size() > 1) {
      groups.addFirst(group.subList(group.size() / 2, group.size()));
      groups.addFirst(group.subList(0, group.size() / 2));
    }
    failuresLeft = endsRound ? 0 : failuresLeft - 1;
  }
}
