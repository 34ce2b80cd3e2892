package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Span;
import java.util.List;
import java.util.Map;

/**
 * A read that is made to find out why a longer one was refused.
 *
 * @param parts the values within it, in order; none if only its length is in question
 * @param arrays the elements of those parts that are arrays
 */
public record TestRead(Span span, List<Span> parts, Map<Span, List<Span>> arrays) {
  TestRead slice(int from, int to) {
    List<Span> some = parts.subList(from, to);
    return new TestRead(DeviceReadPlanner.hull(some), some, arrays);
  }

  /** A lone array may be refused for its length alone, so it counts as its elements. */
  TestRead divided() {
    List<Span> elements = parts.size() == 1 ? arrays.get(parts.get(0)) : null;
    return elements == null ? this : new TestRead(span, elements, Map.of());
  }

  /** False if a value at one end is no longer wanted, so that the parts may be innocent. */
  boolean isTight() {
    return DeviceReadPlanner.hull(parts).equals(span);
  }
}
