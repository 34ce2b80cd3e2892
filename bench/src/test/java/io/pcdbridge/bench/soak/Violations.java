package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.BenchRun;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Broken promises by kind, so that a frequent one hides no rare one. Safe from any thread. */
final class Violations {
  private static final int EXAMPLES_EACH = 5;

  private final Map<String, Integer> counts = new TreeMap<>();
  private final Map<String, List<String>> examples = new TreeMap<>();

  synchronized void add(String kind, String example) {
    if (counts.merge(kind, 1, Integer::sum) <= EXAMPLES_EACH) {
      examples
          .computeIfAbsent(kind, none -> new ArrayList<>())
          .add(LocalTime.now() + " " + example);
    }
  }

  /** Fails the run if there is any. */
  synchronized void report(BenchRun run) {
    int total = counts.values().stream().mapToInt(Integer::intValue).sum();
    run.target("wrong values and writes", "%,d".formatted(total), "0", total == 0);
    var text = new StringBuilder("promises were broken");
    counts.forEach(
        (kind, count) -> {
          text.append("%n    %s: %,d".formatted(kind, count));
          examples.get(kind).forEach(example -> text.append("%n      %s".formatted(example)));
        });
    BenchRun.require(total == 0, text.toString());
  }
}
