package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import java.util.Set;

/** What a server costs that nobody asks for anything. It still probes each device every 10 s. */
final class Idle {
  private Idle() {}

  static void measure(BenchRun run) throws Exception {
    var plant = new BigPlant(run, run.size(500, 5), 10);
    BenchServer server = BenchServer.start(run, plant.configure(), "");
    BenchRun.waitFor(
        "a probe of each device", 60, () -> plant.recentReads(60).stream().noneMatch(Set::isEmpty));
    BenchRun.sleep(run.size(40.0, 0.0));
    double percent = 100 * server.cores(run.size(50.0, 0.5));
    run.target(
        plant.wires().size() + " devices, no client",
        "%.2f%% of a core, %.0f MB resident".formatted(percent, server.residentMegabytes()),
        "under 1%",
        percent < 1);
  }
}
