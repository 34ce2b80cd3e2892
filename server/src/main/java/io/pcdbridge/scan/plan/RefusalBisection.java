package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Span;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A refused read of several values, whose cause is not known yet. It is cut near the middle, and
 * three smaller reads tell the cause: each half, and the two values on either side of the cut. If
 * the device takes all three, it was the length.
 */
final class RefusalBisection {
  final Span span;

  /** Whether the device ignored it, so that each further try may cost timeouts. */
  final boolean silent;

  private final List<TestRead> open = new ArrayList<>();
  private final int cut;
  private final boolean pair;

  /** Lengths are tried in such steps, since a device may refuse to give part of a value. */
  private final int step;

  private boolean explained;
  private boolean confirmed;
  private int shortestRefused;

  RefusalBisection(TestRead refused, boolean silent, List<Span> working) {
    List<Span> parts = refused.parts();
    int middle = middle(parts, working);
    this.span = refused.span();
    this.silent = silent;
    cut = parts.get(middle).start();
    pair = parts.size() == 2;
    step =
        parts.stream()
            .map(part -> BigInteger.valueOf(part.end() - refused.span().start()))
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .intValue();
    confirmed = !silent;
    shortestRefused = span.count();
    open.add(refused.slice(0, middle));
    open.add(refused.slice(middle, parts.size()));
    if (!pair) {
      open.add(refused.slice(middle - 1, middle + 1));
    }
  }

  /** The part with which the second half begins: if possible not within a poll that works. */
  private static int middle(List<Span> parts, List<Span> working) {
    int half = parts.size() / 2;
    return IntStream.range(1, parts.size())
        .filter(
            i ->
                working.stream()
                    .noneMatch(
                        poll -> poll.contains(parts.get(i - 1)) && poll.contains(parts.get(i))))
        .boxed()
        .min(Comparator.comparingInt(i -> Math.abs(i - half)))
        .orElse(half);
  }

  Span shortestRefused() {
    return new Span(span.area(), span.start(), shortestRefused);
  }

  int cut() {
    return cut;
  }

  /** Whether a smaller read within it was refused too, or the whole was answered after all. */
  boolean explained() {
    return explained;
  }

  /** Whether the value lies in a half that has not been tried yet. */
  boolean untried(Span value) {
    return open.stream().anyMatch(q -> !crossesCut(q) && q.span().contains(value));
  }

  boolean answered(Span read) {
    explained |= read.contains(span);
    return open.removeIf(testRead -> read.contains(testRead.span()));
  }

  void refused(Span read) {
    if (span.contains(read) && !span.equals(read)) {
      explained = true;
      open.removeIf(testRead -> testRead.span().contains(read) || crossesCut(testRead));
    }
  }

  /** Takes the refusal as an answer, if it was to the search for the longest read. */
  void tooLong(Span read) {
    confirmed |= read.equals(span);
    if (measuring() && span.contains(read) && read.start() == span.start()) {
      shortestRefused = Math.min(shortestRefused, read.count());
    }
  }

  /** The next read to try, or null if there is nothing more to learn. */
  @Nullable TestRead testRead(int longestAnswered) {
    if (!open.isEmpty()) {
      return open.get(0);
    }
    if (!explained && !confirmed) {
      // The silence may have been the line's doing.
      return new TestRead(span, List.of(), Map.of());
    }
    if (!measuring() || shortestRefused - longestAnswered <= step) {
      return null;
    }
    int count = (longestAnswered / step + 1 + shortestRefused / step) / 2 * step;
    count = Math.min(count, shortestRefused - step);
    return new TestRead(new Span(span.area(), span.start(), count), List.of(), Map.of());
  }

  /** Once there are no more test reads: whether the device's limit is the longest read it took. */
  boolean showsLimit(int longestAnswered) {
    return measuring() && shortestRefused > longestAnswered;
  }

  private boolean measuring() {
    return open.isEmpty() && !explained && !pair;
  }

  private boolean crossesCut(TestRead testRead) {
    List<Span> parts = testRead.parts();
    return parts.get(0).start() < cut && parts.get(parts.size() - 1).start() >= cut;
  }
}
