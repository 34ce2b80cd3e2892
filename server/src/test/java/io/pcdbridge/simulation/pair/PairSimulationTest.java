package io.pcdbridge.simulation.pair;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.simulation.Transport;
import org.junit.jupiter.api.Test;

/** Runs a pair through one seed for each pairing. docs/simulation.md has the long run. */
class PairSimulationTest {
  @Test
  void twoMastersNeverOverlap() {
    long first = Long.getLong("simulation.seed", 0);
    long seeds = Long.getLong("simulation.pairs", Transport.values().length);
    long telegrams = 0;
    long terms = 0;
    long strays = 0;
    long wrongValues = 0;
    for (long seed = first; seed < first + seeds; seed++) {
      PairRun run = run(seed);
      telegrams += run.wire.telegrams;
      terms += run.activations;
      strays += run.wire.strays;
      wrongValues += run.wrongValues;
    }
    System.out.printf(
        "%,d telegrams and %,d activations in seeds %d to %d, no violation;"
            + " stalled servers let out %,d telegrams late, which made %,d values wrong%n",
        telegrams, terms, first, first + seeds - 1, strays, wrongValues);
  }

  @Test
  void aSeedAlwaysGivesTheSameRun() {
    assertThat(run(7).wire.telegrams).isEqualTo(run(7).wire.telegrams).isGreaterThan(100);
  }

  private static PairRun run(long seed) {
    try {
      return new PairRun(seed).run();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("Repeat with -Dsimulation.seed=" + seed + ": " + e.getMessage(), e);
    }
  }
}
