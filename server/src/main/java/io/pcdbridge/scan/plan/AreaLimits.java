package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** What a device has shown about one of its areas. */
final class AreaLimits {
  static final Comparator<Span> BY_START =
      Comparator.comparingInt(Span::start).thenComparingInt(Span::count);

  private static final Comparator<Span> BY_COUNT = Comparator.comparingInt(Span::count);

  final NavigableMap<Span, RefusedValue> holes = new TreeMap<>(BY_START);

  /** Holes that a longer read has been seen to span, so that no read is cut for them. */
  final Set<Span> spanned = new HashSet<>();

  /** Reads that are refused although both halves are not, by the cut between the halves. */
  final NavigableMap<Integer, Span> barriers = new TreeMap<>();

  final List<RefusalBisection> refusedReads = new ArrayList<>();

  /** Arrays that were refused in one piece, and so are read in several. */
  final Set<Span> divided = new LinkedHashSet<>();

  /** The barriers between values that no plan has asked for since they were last cleared out. */
  private final Set<Span> idleBarriers = new HashSet<>();

  /** The shortest and the longest read that were refused for their length. */
  List<Span> tooLong = List.of();

  int longestAnswered;
  int limit = Integer.MAX_VALUE;

  NavigableSet<Integer> cuts() {
    NavigableSet<Integer> cuts = new TreeSet<>(barriers.keySet());
    holes.keySet().stream()
        .filter(hole -> !spanned.contains(hole))
        .forEach(hole -> cuts.add(hole.start() + 1));
    refusedReads.forEach(refusedRead -> cuts.add(refusedRead.cut()));
    return cuts;
  }

  /** Drops what an answered read disproves, and says whether that may change a plan. */
  boolean answered(Span read) {
    boolean news = holes.containsKey(read);
    drop(read);
    news |= spanned.addAll(holesWithin(read));
    news |= barriers.subMap(read.start(), read.end()).values().removeIf(read::contains);
    news |= divided.removeIf(read::contains);
    if (read.count() > limit) {
      raiseLimit(read.count());
      news = true;
    }
    return news;
  }

  /**
   * While a longer read stands refused, the limit rises only by what rechecks show. Without one,
   * the polls would grow and fail, and their values could turn Bad during the new search.
   */
  private void raiseLimit(int answered) {
    Span refused =
        tooLong.stream().filter(read -> read.count() > answered).max(BY_COUNT).orElse(null);
    limit = refused == null ? Integer.MAX_VALUE : answered;
    tooLong =
        refused == null
            ? List.of()
            : List.of(new Span(refused.area(), refused.start(), answered + 1), refused);
  }

  private List<Span> holesWithin(Span read) {
    return holes.isEmpty()
        ? List.of()
        : holes.tailMap(new Span(read.area(), read.start(), 1)).keySet().stream()
            .takeWhile(hole -> hole.start() < read.end())
            .filter(read::contains)
            .toList();
  }

  void drop(Span hole) {
    holes.remove(hole);
    spanned.remove(hole);
  }

  void planned(List<Span> values) {
    idleBarriers.removeIf(
        barrier ->
            values.stream().anyMatch(value -> value.start() == barrier.start())
                && values.stream().anyMatch(value -> value.end() == barrier.end()));
  }

  /** It may have been one of the two values that made the read fail, and not the gap between. */
  void dropIdleBarriers() {
    barriers.values().removeAll(idleBarriers);
    idleBarriers.clear();
    idleBarriers.addAll(barriers.values());
  }

  /** The refused reads that only make the plan dearer, and take no value away. */
  Stream<Span> costlyRefusals() {
    return Stream.of(barriers.values().stream(), divided.stream(), tooLong.stream())
        .flatMap(spans -> spans);
  }

  /** The shortest comes first, since its answer may explain the longer ones. */
  Optional<RefusalBisection> nextRefusedRead() {
    return refusedReads.stream()
        .min(Comparator.comparingInt(refusedRead -> refusedRead.span.count()));
  }

  /**
   * Draws the conclusion from a refused read that needs no more test reads, and returns it in
   * words.
   */
  Optional<String> close(RefusalBisection refusedRead) {
    refusedReads.remove(refusedRead);
    if (refusedRead.explained()) {
      return Optional.empty();
    }
    if (refusedRead.showsLimit(longestAnswered)) {
      limit = longestAnswered;
      Span longest =
          Stream.concat(tooLong.stream(), refusedReads.stream().map(other -> other.span))
              .reduce(refusedRead.span, BinaryOperator.maxBy(BY_COUNT));
      tooLong = List.of(refusedRead.shortestRefused(), longest);
      refusedReads.removeIf(other -> other.span.count() > limit);
      barriers.values().removeIf(barrier -> barrier.count() > limit);
      return Optional.of(describeLimit(refusedRead.span.area()));
    }
    barriers.put(refusedRead.cut(), refusedRead.span);
    return Optional.of(describeBarrier(refusedRead.span));
  }

  Stream<String> describe(Area area) {
    return Stream.of(
            limit == Integer.MAX_VALUE ? Stream.<String>empty() : Stream.of(describeLimit(area)),
            holes.values().stream().map(RefusedValue::describe),
            barriers.values().stream().map(AreaLimits::describeBarrier))
        .flatMap(lines -> lines);
  }

  private String describeLimit(Area area) {
    String key = area.holdsBits() ? "max-bits" : "max-words";
    return "takes at most %d cells in a read of %s; `%s = %d` saves the search"
        .formatted(limit, area.prefix().replaceAll("[ .]$", ""), key, limit);
  }

  private static String describeBarrier(Span span) {
    return "serves both ends of " + span + ", but not in one read";
  }
}
