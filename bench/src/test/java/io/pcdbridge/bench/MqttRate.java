package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchBroker;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import java.nio.file.Path;

/** What a broker adds to the cost of a hundred thousand tags that a client has subscribed to. */
final class MqttRate {
  private static final String HEAP = "-Xmx320m";

  private MqttRate() {}

  static void measure(BenchRun whole) throws Exception {
    Load without;
    try (BenchRun run = whole.part()) {
      BigPlant plant = plant(run);
      without = Load.of(run, plant, BenchServer.start(run, plant.configure(), HEAP), 1000);
      run.figure(
          "%,d tags, a tenth changing, %s".formatted(plant.nodes().size(), HEAP),
          without.toString());
    }
    for (MqttOutput output : MqttOutput.chosen()) {
      Load with = publishing(whole, output);
      double added = with.cores() - without.cores();
      whole.target(
          output + " adds",
          "%.3f cores, %.0f MB resident"
              .formatted(added, with.residentMegabytes() - without.residentMegabytes()),
          "at most 0.15 cores",
          added <= 0.15);
      with.reportMissedScans(whole);
    }
  }

  private static Load publishing(BenchRun whole, MqttOutput output) throws Exception {
    try (BenchRun run = whole.part()) {
      BigPlant plant = plant(run);
      var broker = new BenchBroker(run);
      Path dataDir = run.directory().resolve(output.name());
      BenchServer server =
          BenchServer.start(
              run, plant.configure(dataDir, output.configuration(broker.url())), HEAP);
      int tags = plant.nodes().size();
      BenchRun.waitFor("the first values", 120, () -> broker.live() >= tags);
      return Load.of(
          run,
          plant,
          server,
          1000,
          (client, subscription) -> {
            long changes = plant.changes();
            long arrived = broker.live();
            double cores = server.cores(run.size(25.0, 2.0));
            double share = (double) (broker.live() - arrived) / (plant.changes() - changes);
            // Those of the first and last moments are counted on one side only.
            BenchRun.require(
                share > run.size(0.98, 0.0) && share < run.size(1.02, 10.0),
                "the subscriber got this share of the changes as live values: " + share);
            BenchRun.require(server.metric("mqtt_changes_lost_total") == 0, "changes were lost");
            return cores;
          });
    }
  }

  private static BigPlant plant(BenchRun run) {
    return new BigPlant(run, run.size(500, 2), 10);
  }
}
