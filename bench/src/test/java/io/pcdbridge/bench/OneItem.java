package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.driver.Span;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/**
 * One monitored item comes and goes among a hundred thousand, and the devices report which scans
 * were disturbed.
 */
final class OneItem {
  private static final double SCAN_SECONDS = 1.3;

  private final BenchRun run;
  private final BigPlant plant;
  private final Samples calls = new Samples();
  private long mostReplanned;

  private OneItem(BenchRun run) {
    this.run = run;
    plant = new BigPlant(run, run.size(500, 5), 10);
  }

  static void measure(BenchRun run) throws Exception {
    new OneItem(run).measure();
  }

  private void measure() throws Exception {
    BenchServer server = BenchServer.start(run, plant.configure(), ManyTags.SMALL_HEAP);
    Load load = Load.of(run, plant, server, 1000, this::comeAndGo);
    run.figure("a call that adds or removes it", calls.asMillis());
    run.target("devices whose reads change, at most", "" + mostReplanned, "1", mostReplanned == 1);
    load.reportMissedScans(run);
  }

  private double comeAndGo(BenchClient client, UInteger subscription) throws Exception {
    var random = new Random(1);
    for (int round = run.size(10, 1); round > 0; round--) {
      SimulatedLine wire = plant.wires().get(random.nextInt(plant.wires().size()));
      List<String> node = List.of(wire.device(1) + "@holding1000");
      List<UInteger> item =
          observe(() -> client.monitor(subscription, node, BenchClient.UNHEARD, 1000));
      observe(
          () -> {
            client.unmonitor(subscription, item);
            return item;
          });
    }
    return 0;
  }

  private <T> T observe(Callable<T> change) throws Exception {
    List<Set<Span>> before = plant.recentReads(SCAN_SECONDS);
    long start = System.nanoTime();
    T result = change.call();
    calls.add(BenchRun.millisSince(start));
    BenchRun.sleep(SCAN_SECONDS + 0.1);
    List<Set<Span>> after = plant.recentReads(SCAN_SECONDS);
    long replanned =
        IntStream.range(0, before.size()).filter(i -> !before.get(i).equals(after.get(i))).count();
    mostReplanned = Math.max(mostReplanned, replanned);
    return result;
  }
}
