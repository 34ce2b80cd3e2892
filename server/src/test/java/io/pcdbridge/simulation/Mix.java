package io.pcdbridge.simulation;

import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/**
 * Draws from choices whose weights each seed sets anew: some are left out and some are frequent.
 * With one mix for all seeds, common faults would hide what only a rare pair of them shows.
 */
public final class Mix<T> {
  private static final int[] FACTORS = {0, 0, 1, 1, 1, 1, 5};

  private final Random random;
  private final NavigableMap<Integer, T> byLimit = new TreeMap<>();
  private int total;

  Mix(Random random) {
    this.random = random;
  }

  /** All of them alike, and at least one. */
  public static <T> Mix<T> of(Random random, List<T> choices) {
    var mix = new Mix<T>(random).always(1, choices.get(random.nextInt(choices.size())));
    choices.forEach(choice -> mix.maybe(1, choice));
    return mix;
  }

  Mix<T> always(int weight, T choice) {
    if (weight > 0) {
      total += weight;
      byLimit.put(total, choice);
    }
    return this;
  }

  Mix<T> maybe(int weight, T choice) {
    return always(weight * FACTORS[random.nextInt(FACTORS.length)], choice);
  }

  public T draw() {
    return byLimit.higherEntry(random.nextInt(total)).getValue();
  }
}
