package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.BenchClient;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;

/**
 * Receives the values of the long-lived client, and finds values that stay Good without being
 * renewed. A measurement changes with each scan. Time counts only in seconds that brought some
 * notification, so it stands still while the server cannot tell the client anything.
 */
final class StaleValueCheck implements BenchClient.Listener {
  /** The bound for silence is 4.4 s, but on a line with losses a scan can take twice that. */
  private static final int MOST_SECONDS = 15;

  /** The subscription publishes once a second, give or take. */
  private static final long SECOND_NANOS = Duration.ofMillis(900).toNanos();

  private final List<SoakTag> points;
  private final BenchClient.Listener ledger;
  private final Violations violations;

  /** By the point's index, for those that are Good. */
  private final Map<Integer, Integer> renewedAt = new HashMap<>();

  private int seconds;
  private long countedAt = System.nanoTime();

  StaleValueCheck(List<SoakTag> points, BenchClient.Listener ledger, Violations violations) {
    this.points = points;
    this.ledger = ledger;
    this.violations = violations;
  }

  @Override
  public synchronized void changed(int index, DataValue value) {
    ledger.changed(index, value);
    if (value.statusCode().isGood()) {
      renewedAt.put(index, seconds);
    } else {
      renewedAt.remove(index);
    }
    if (System.nanoTime() - countedAt > SECOND_NANOS) {
      countedAt = System.nanoTime();
      seconds++;
      renewedAt.forEach(this::judge);
    }
  }

  synchronized boolean allGood() {
    return renewedAt.size() == points.size();
  }

  private void judge(int index, int renewed) {
    if (!points.get(index).command() && seconds - renewed == MOST_SECONDS + 1) {
      violations.add(
          "a value stayed Good past its bound",
          "%s, for over %d s".formatted(points.get(index).node(), MOST_SECONDS));
    }
  }
}
