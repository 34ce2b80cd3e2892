package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.core.link.FreePort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The same load on pcdbridge, and then on the gateway in bench/rival. */
final class GatewayComparison {
  private GatewayComparison() {}

  static void measure(BenchRun run) throws Exception {
    Path packages = BenchRun.ROOT.resolve("interop/node_modules");
    if (!Files.exists(packages)) {
      run.figure("skipped", "run `npm ci` in interop/");
      return;
    }
    var plant = new BigPlant(run, run.size(500, 5), 10);
    Load ours;
    try (BenchServer server = BenchServer.start(run, plant.configure(), ManyTags.SMALL_HEAP)) {
      ours = Load.of(run, plant, server, 1000);
    }
    var node =
        new ProcessBuilder(
            "node",
            "--max-old-space-size=4096",
            BenchRun.ROOT.resolve("bench/rival/gateway.cjs").toString(),
            run.write("rival.json", describe(plant)).toString());
    node.directory(run.directory().toFile()).environment().put("NODE_PATH", packages.toString());
    // Asked for no interval, node-opcua passes changes on in place of sampling every node.
    Load theirs = Load.of(run, plant, new BenchServer(run, node), 0);

    run.figure("pcdbridge", ours + ", " + ours.missedScans() + " missed");
    run.figure("node-opcua and modbus-serial", theirs + ", " + theirs.missedScans() + " missed");
    double cpu = ours.cores() / theirs.cores();
    double memory = ours.residentMegabytes() / theirs.residentMegabytes();
    run.target("our share of its CPU", "%.2f".formatted(cpu), "at most a third", cpu <= 1.0 / 3);
    run.target(
        "our share of its resident memory", "%.2f".formatted(memory), "less than 1", memory < 1);
  }

  private static String describe(BigPlant plant) throws IOException {
    List<String> tags =
        IntStream.range(0, BigPlant.TAGS_EACH).mapToObj(i -> '"' + BigPlant.tag(i) + '"').toList();
    List<String> devices =
        plant.wires().stream()
            .map(
                wire ->
                    "{\"name\": \"%s\", \"port\": %d, \"tags\": %s}"
                        .formatted(wire.device(1), wire.port(), tags))
            .toList();
    return "{\"port\": %d, \"devices\": %s}".formatted(FreePort.find(), devices);
  }
}
