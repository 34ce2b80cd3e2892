package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a device has shown by refusing reads: the values that it will not give, the gaps that a read
 * may not span, and its longest read. Each is a guess, which an answered read disproves.
 */
public final class LearnedLimits {
  /** Clients can ask for any number of wrong raw addresses. Past this, learning starts afresh. */
  private static final int MOST_REFUSALS = 50_000;

  private final Map<Area, AreaLimits> areas = new LinkedHashMap<>();

  /** The cells that the device has ever given. That is no guess, so it is never dropped. */
  private final Map<Area, BitSet> served = new HashMap<>();

  private final Consumer<String> learned;
  private int refusedReads;
  private int refusals;

  /** Tells {@code learned} each conclusion, as a sentence about the device. */
  public LearnedLimits(Consumer<String> learned) {
    this.learned = learned;
  }

  /** Why a read of just this value is known to fail, if it is. */
  public @Nullable RefusedValue holeAt(Span value) {
    AreaLimits area = refusals == 0 ? null : areas.get(value.area());
    return area == null ? null : area.holes.get(value);
  }

  public boolean wasEverServed(Span read) {
    BitSet cells = served.get(read.area());
    return cells != null && cells.nextClearBit(read.start()) >= read.end();
  }

  public List<Span> holes() {
    return areas.values().stream().flatMap(area -> area.holes.keySet().stream()).toList();
  }

  /** The refused reads that only make the plan dearer, and take no value away. */
  public List<Span> costlyRefusals() {
    return areas.values().stream().flatMap(AreaLimits::costlyRefusals).toList();
  }

  /** Whether the value is part of an ignored read, and its turn in the search has not come. */
  public boolean awaitsSearch(Span value) {
    return refusedReads > 0
        && of(value.area()).refusedReads.stream().anyMatch(s -> s.silent && s.untried(value));
  }

  public boolean searching() {
    return refusedReads > 0;
  }

  /** The next read that would teach something. */
  public Optional<TestRead> testRead() {
    return areas.values().stream()
        .flatMap(area -> area.nextRefusedRead().map(s -> s.testRead(area.longestAnswered)).stream())
        .findFirst();
  }

  /** Learns from a read that was answered, and says whether that may change a plan. */
  public boolean answered(Span read) {
    AreaLimits area = of(read.area());
    served.computeIfAbsent(read.area(), unused -> new BitSet()).set(read.start(), read.end());
    boolean longest = read.count() > area.longestAnswered;
    area.longestAnswered = Math.max(area.longestAnswered, read.count());
    boolean news = refusals > 0 && area.answered(read);
    if (refusedReads > 0) {
      news |= longest;
      for (RefusalBisection refusedRead : area.refusedReads) {
        news |= refusedRead.answered(read);
      }
      conclude();
    }
    return news;
  }

  /**
   * Learns from a read that failed.
   *
   * @param refusal null if the device ignored it
   * @param working the polls that are known to be answered, which no finding may break up
   */
  public void refused(TestRead asked, @Nullable Refusal refusal, String cause, List<Span> working) {
    boolean silent = refusal == null;
    count();
    Span read = asked.span();
    AreaLimits area = of(read.area());
    // Silence may be the line's doing, which is too weak a reason to tear an array.
    TestRead testRead = silent ? asked : asked.divided();
    if (testRead.parts().size() > asked.parts().size()) {
      area.divided.add(read);
    }
    if (testRead.parts().isEmpty()) {
      area.refusedReads.forEach(refusedRead -> refusedRead.tooLong(read));
    } else if (testRead.isTight()) {
      area.refusedReads.forEach(refusedRead -> refusedRead.refused(read));
      if (testRead.parts().size() == 1) {
        found(area, new RefusedValue(read, refusal, cause), working);
      } else if (read.count() <= area.limit
          && area.refusedReads.stream().noneMatch(refusedRead -> refusedRead.span.equals(read))) {
        area.refusedReads.add(new RefusalBisection(testRead, silent, working));
      }
    }
    conclude();
  }

  /** Keeps the cause of a hole up to date, and says whether that changes its value's status. */
  public boolean refusedAgain(RefusedValue hole) {
    RefusedValue before = of(hole.span().area()).holes.replace(hole.span(), hole);
    return before != null && before.isFault() != hole.isFault();
  }

  /** Gives these holes a new chance. */
  public void reopen(Collection<Span> holes) {
    holes.forEach(hole -> of(hole.area()).drop(hole));
  }

  /** Drops the gaps between values that no plan has asked for since this was last called. */
  public void dropIdleBarriers() {
    areas.values().forEach(AreaLimits::dropIdleBarriers);
  }

  public void forget() {
    areas.clear();
    refusedReads = 0;
    refusals = 0;
  }

  /** The first so many conclusions, a sentence each. */
  public List<String> describe(int most) {
    return areas.entrySet().stream()
        .flatMap(entry -> entry.getValue().describe(entry.getKey()))
        .limit(most)
        .toList();
  }

  /** Where a plan for these values must be cut. */
  NavigableSet<Integer> cuts(Area area, List<Span> values) {
    if (refusals == 0) {
      return Collections.emptyNavigableSet();
    }
    of(area).planned(values);
    return of(area).cuts();
  }

  boolean mustDivide(Span array) {
    return refusals > 0 && of(array.area()).divided.contains(array);
  }

  int longestRead(Area area) {
    return refusals == 0 ? Integer.MAX_VALUE : of(area).limit;
  }

  private void found(AreaLimits area, RefusedValue hole, List<Span> working) {
    Span span = hole.span();
    if (area.holes.putIfAbsent(span, hole) != null) {
      return;
    }
    var atCut = new Span(span.area(), span.start(), Math.min(2, span.area().size() - span.start()));
    if (working.stream().anyMatch(poll -> poll.contains(atCut))) {
      area.spanned.add(span);
    } else {
      area.barriers.values().removeIf(barrier -> barrier.contains(span));
    }
    learned.accept(hole.describe());
  }

  private void conclude() {
    refusedReads = 0;
    for (AreaLimits area : areas.values()) {
      Optional<RefusalBisection> next = area.nextRefusedRead();
      while (next.isPresent() && next.get().testRead(area.longestAnswered) == null) {
        area.close(next.get()).ifPresent(learned);
        next = area.nextRefusedRead();
      }
      refusedReads += area.refusedReads.size();
    }
  }

  private void count() {
    if (refusals == MOST_REFUSALS) {
      forget();
    }
    refusals++;
  }

  private AreaLimits of(Area area) {
    return areas.computeIfAbsent(area, key -> new AreaLimits());
  }
}
