package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;

/** A hundred thousand subscribed tags, and a million, each read every second. */
final class ManyTags {
  static final String SMALL_HEAP = "-Xmx160m";

  private ManyTags() {}

  static void measure(BenchRun run) throws Exception {
    var plant = new BigPlant(run, run.size(500, 5), 10);
    BenchServer server = BenchServer.start(run, plant.configure(), SMALL_HEAP);
    Load load = Load.of(run, plant, server, 1000);
    run.target(
        "%,d tags, a tenth changing, %s".formatted(plant.nodes().size(), SMALL_HEAP),
        load.toString(),
        "at most 0.2 cores",
        load.cores() <= 0.2);
    load.reportMissedScans(run);
    run.target(
        "from a reply to the queued notification",
        load.latency().asMillis(),
        "99% within 10 ms",
        load.latency().percentile(99) <= 10);
  }

  static void million(BenchRun run) throws Exception {
    Load tenth = hundredthChanging(run, run.size(500, 2), SMALL_HEAP);
    Load whole = hundredthChanging(run, run.size(5000, 20), "-Xmx1500m");
    whole.reportMissedScans(run);
    double cpu = whole.cores() / tenth.cores();
    double memory = whole.residentMegabytes() / tenth.residentMegabytes();
    run.target(
        "CPU against a tenth of the tags", "%.1f times".formatted(cpu), "at most 12", cpu <= 12);
    run.target(
        "memory against a tenth of the tags",
        "%.1f times".formatted(memory),
        "at most 12",
        memory <= 12);
  }

  private static Load hundredthChanging(BenchRun whole, int devices, String heap) throws Exception {
    try (BenchRun run = whole.part()) {
      var plant = new BigPlant(run, devices, 100);
      Load load = Load.of(run, plant, BenchServer.start(run, plant.configure(), heap), 1000);
      run.figure(
          "%,d tags, a hundredth changing, %s".formatted(devices * BigPlant.TAGS_EACH, heap),
          load.toString());
      return load;
    }
  }
}
