package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import java.nio.file.Path;
import java.util.List;

/** From the launcher's start to {@code ready}, with a hundred thousand tags and with none. */
final class Startup {
  private Startup() {}

  static void measure(BenchRun run) throws Exception {
    var plant = new BigPlant(run, run.size(500, 5), 10);
    List<Path> files =
        List.of(BenchServer.configure(run, List.of()), plant.configure(), plant.configureInline());
    List<Samples> seconds = files.stream().map(file -> new Samples()).toList();
    for (int round = run.size(5, 1); round > 0; round--) {
      for (int i = 0; i < files.size(); i++) {
        try (BenchServer server = BenchServer.start(run, files.get(i), ManyTags.SMALL_HEAP)) {
          seconds.get(i).add(server.startMillis() / 1000);
        }
      }
    }
    double empty = seconds.get(0).median();
    run.figure("empty configuration", "%.2f s".formatted(empty));
    String tags = "%,d tags".formatted(plant.nodes().size());
    report(run, tags + " in tag files", seconds.get(1).median(), empty);
    report(run, tags + " in the configuration", seconds.get(2).median(), empty);
  }

  private static void report(BenchRun run, String what, double seconds, double empty) {
    run.target(
        what,
        "%.2f s, %.2f s more".formatted(seconds, seconds - empty),
        "at most 2 s more",
        seconds - empty <= 2);
  }
}
