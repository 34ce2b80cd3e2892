package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import java.util.Collection;
import java.util.Collections;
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
public final class Lessons {
  /** Clients can ask for any number of wrong raw addresses. Past this, learning starts afresh. */
  private static final int MOST_REFUSALS = 50_000;

  private final Map<Area, AreaLessons> areas = new LinkedHashMap<>();
  private final Consumer<String> learned;
  private int suspects;
  private int refusals;

  /** Tells {@code learned} each conclusion, as a sentence about the device. */
  public Lessons(Consumer<String> learned) {
    this.learned = learned;
  }

  /** Why a read of just this value is known to fail, if it is. */
  public @Nullable Hole holeAt(Span value) {
    AreaLessons area = refusals == 0 ? null : areas.get(value.area());
    return area == null ? null : area.holes.get(value);
  }

  public List<Span> holes() {
    return areas.values().stream().flatMap(area -> area.holes.keySet().stream()).toList();
  }

  /** The refused reads that only make the plan dearer, and take no value away. */
  public List<Span> detours() {
    return areas.values().stream().flatMap(AreaLessons::detours).toList();
  }

  /** Whether the value is part of an ignored read, and its turn in the search has not come. */
  public boolean awaitsSearch(Span value) {
    return suspects > 0
        && of(value.area()).suspects.stream().anyMatch(s -> s.silent && s.untried(value));
  }

  public boolean searching() {
    return suspects > 0;
  }

  /** The next read that would teach something. */
  public Optional<Question> question() {
    return areas.values().stream()
        .flatMap(area -> area.nextSuspect().map(s -> s.question(area.longestAnswered)).stream())
        .findFirst();
  }

  /** Learns from a read that was answered, and says whether that may change a plan. */
  public boolean answered(Span read) {
    AreaLessons area = of(read.area());
    boolean longest = read.count() > area.longestAnswered;
    area.longestAnswered = Math.max(area.longestAnswered, read.count());
    boolean news = refusals > 0 && area.answered(read);
    if (suspects > 0) {
      news |= longest;
      for (Suspect suspect : area.suspects) {
        news |= suspect.answered(read);
      }
      conclude();
    }
    return news;
  }

  /**
   * Learns from a read that failed.
   *
   * @param refusal null if the device ignored it
   * @param working the polls that are known to be answered, which no lesson may break up
   */
  public void refused(Question asked, @Nullable Refusal refusal, String cause, List<Span> working) {
    boolean silent = refusal == null;
    count();
    Span read = asked.span();
    AreaLessons area = of(read.area());
    // Silence may be the line's doing, which is too weak a reason to tear an array.
    Question question = silent ? asked : asked.divided();
    if (question.parts().size() > asked.parts().size()) {
      area.divided.add(read);
    }
    if (question.parts().isEmpty()) {
      area.suspects.forEach(suspect -> suspect.tooLong(read));
    } else if (question.isTight()) {
      area.suspects.forEach(suspect -> suspect.refused(read));
      if (question.parts().size() == 1) {
        found(area, new Hole(read, refusal == Refusal.UNSUPPORTED, cause), working);
      } else if (read.count() <= area.limit
          && area.suspects.stream().noneMatch(suspect -> suspect.span.equals(read))) {
        area.suspects.add(new Suspect(question, silent, working));
      }
    }
    conclude();
  }

  /** Gives these holes a new chance. */
  public void reopen(Collection<Span> holes) {
    holes.forEach(hole -> of(hole.area()).drop(hole));
  }

  /** Drops the gaps between values that no plan has asked for since this was last called. */
  public void dropIdleBarriers() {
    areas.values().forEach(AreaLessons::dropIdleBarriers);
  }

  public void forget() {
    areas.clear();
    suspects = 0;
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

  private void found(AreaLessons area, Hole hole, List<Span> working) {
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
    suspects = 0;
    for (AreaLessons area : areas.values()) {
      Optional<Suspect> next = area.nextSuspect();
      while (next.isPresent() && next.get().question(area.longestAnswered) == null) {
        area.close(next.get()).ifPresent(learned);
        next = area.nextSuspect();
      }
      suspects += area.suspects.size();
    }
  }

  private void count() {
    if (refusals == MOST_REFUSALS) {
      forget();
    }
    refusals++;
  }

  private AreaLessons of(Area area) {
    return areas.computeIfAbsent(area, key -> new AreaLessons());
  }
}
