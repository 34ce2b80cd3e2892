package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Span;
import java.util.List;
import java.util.Map;

/**
 * A read from whose refusal something can be learned.
 *
 * @param parts the values within it, in order; none if only its length is in question
 * @param arrays the elements of those parts that are arrays
 */
public record Question(Span span, List<Span> parts, Map<Span, List<Span>> arrays) {
  Question slice(int from, int to) {
    List<Span> some = parts.subList(from, to);
    return new Question(ReadPlans.hull(some), some, arrays);
  }

  /** A lone array may be refused for its length alone, so it counts as its elements. */
  Question divided() {
    List<Span> elements = parts.size() == 1 ? arrays.get(parts.get(0)) : null;
    return elements == null ? this : new Question(span, elements, Map.of());
  }

  /** False if a value at one end is no longer wanted, so that the parts may be innocent. */
  boolean isTight() {
    return ReadPlans.hull(parts).equals(span);
  }
}
