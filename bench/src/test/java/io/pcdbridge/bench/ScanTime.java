package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Tag;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The time to read some of a real project's points at 9600 baud. The two simpler plans that it is
 * compared with are run too, by the same server on lines of their own.
 */
final class ScanTime {
  private static final String PLANNED = "";
  private static final String ADJACENT = "max-gap = 0";
  private static final String SINGLY = "single-values = true";

  private record Trial(SimulatedLine wire, List<Tag> tags, String keys) {
    String configuration() {
      String listed =
          tags.stream()
              .map(
                  tag ->
                      "{ name = \"%s\", address = %s%s }"
                          .formatted(
                              tag.name(),
                              tag.address(),
                              tag.codec().length() > 0 ? ", length = " + tag.codec().length() : ""))
              .collect(Collectors.joining("\n"));
      return wire.configuration(n -> keys + "\ntags = [" + listed + "]");
    }

    CompletableFuture<Double> millis(BenchClient client) {
      List<String> nodes = tags.stream().map(tag -> wire.device(1) + "." + tag.name()).toList();
      return CompletableFuture.supplyAsync(
          () -> client.timeRead(nodes), task -> new Thread(task).start());
    }
  }

  private ScanTime() {}

  static void measure(BenchRun run) throws Exception {
    String reference = System.getenv("REFERENCE_DIR");
    Path file =
        reference == null ? null : Path.of(reference, "samples", "_Global.sy5").toAbsolutePath();
    if (file == null || !Files.exists(file)) {
      run.figure("skipped", "set REFERENCE_DIR to a folder that holds samples/_Global.sy5");
      return;
    }
    List<Tag> points = new ArrayList<>(lay(run, "all").tags(run, "tag-files = [\"" + file + "\"]"));
    // An array is one tag, and would be read element by element as single values.
    points.removeIf(tag -> tag.codec().length() > 0);
    Collections.shuffle(points, new Random(1));
    for (int percent : run.size(List.of(5, 20, 100), List.of(1))) {
      compare(run, percent, points.subList(0, points.size() * percent / 100));
    }
  }

  private static void compare(BenchRun run, int percent, List<Tag> tags) throws Exception {
    var planned = new Trial(lay(run, "planned"), tags, PLANNED);
    var adjacent = new Trial(lay(run, "adjacent"), tags, ADJACENT);
    var singly = new Trial(lay(run, "singly"), tags, SINGLY);
    Path configuration =
        BenchServer.configure(
            run, Stream.of(planned, adjacent, singly).map(Trial::configuration).toList());
    Matcher printed =
        Pattern.compile("Time per scan: ([\\d.]+) ms")
            .matcher(BenchServer.check(run, configuration));
    BenchRun.require(printed.find(), "check predicts no time");
    double predicted = Double.parseDouble(printed.group(1));

    try (BenchServer server = BenchServer.start(run, configuration, "");
        var client = new BenchClient(server.url(), 600_000, pipeline -> {})) {
      CompletableFuture<Double> merged = adjacent.millis(client);
      CompletableFuture<Double> single = singly.millis(client);
      // The long wait for these two is halved, and the plan under test has the host to itself.
      CompletableFuture.allOf(merged, single).join();
      var scans = new Samples();
      IntStream.range(0, run.size(3, 1)).forEach(i -> scans.add(planned.millis(client).join()));
      double millis = scans.median();
      run.figure("%d%%: %d points".formatted(percent, tags.size()), "%.0f ms".formatted(millis));
      against(run, "merging only adjacent tags", merged.join(), millis);
      against(run, "one request per tag", single.join(), millis);
      double error = 100 * (predicted - millis) / millis;
      run.target(
          "  predicted by check",
          "%.0f ms, %+.1f%%".formatted(predicted, error),
          "within 5%",
          Math.abs(error) <= 5);
    }
  }

  private static void against(BenchRun run, String plan, double millis, double planned) {
    run.target(
        "  " + plan,
        "%.0f ms, %.2f times".formatted(millis, millis / planned),
        "at least 1",
        millis >= planned);
  }

  private static SimulatedLine lay(BenchRun run, String name) {
    var wire =
        new SimulatedLine(run, name, LinkAddress.Kind.SERIAL, "protocol = sbus, baud = 9600");
    // What check assumes of a station, unless `response-time` says otherwise.
    wire.memory(1).setDelay(Duration.ofMillis(1));
    return wire;
  }
}
