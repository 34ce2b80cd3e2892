package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Makes runs until enough telegrams have been sent. docs/simulation.md has the long run. */
class SimulationTest {
  @RegisterExtension final EngineLog log = new EngineLog();

  @Test
  void everyPromiseHoldsOnAFaultyLine() {
    long wanted = Long.getLong("simulation.transactions", 100_000);
    long first = Long.getLong("simulation.seed", 0);
    long seed = first;
    long transactions = 0;
    for (; transactions < wanted || seed < first + Transport.values().length; seed++) {
      try {
        transactions += new SimulationRun(seed).run();
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "Repeat with -Dsimulation.seed=" + seed + ": " + e.getMessage(), e);
      }
    }
    System.out.printf(
        "%,d transactions in seeds %d to %d, no violation%n", transactions, first, seed - 1);
  }

  @Test
  void aSeedAlwaysGivesTheSameRun() {
    assertThat(new SimulationRun(7).run()).isEqualTo(new SimulationRun(7).run()).isGreaterThan(100);
  }
}
