package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchBroker;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.core.link.FreePort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A million changes that have waited on disk are sent, while a hundred thousand tags are live. */
final class MqttBacklog {
  private static final Path BUFFER = Path.of("mqtt", MqttOutput.NAME, "buffer");
  private static final Pattern WAITED =
      Pattern.compile("(?m)^(\\S+) .* sending (\\d+) changes that have waited");

  private MqttBacklog() {}

  static void measure(BenchRun run) throws Exception {
    int wanted = run.size(1_000_000, 1000);
    Path filled = fill(run, wanted);
    for (MqttOutput output : MqttOutput.chosen()) {
      // The files know no format, so one backlog serves all.
      Path dataDir = run.directory().resolve(output.name());
      copy(filled.resolve(BUFFER), dataDir.resolve(BUFFER));
      drain(run, output, dataDir, wanted);
    }
  }

  private static Path fill(BenchRun whole, int wanted) throws Exception {
    try (BenchRun run = whole.part()) {
      Path dataDir = run.directory().resolve("filled");
      String absent = MqttOutput.JSON.configuration("tcp://127.0.0.1:" + FreePort.find());
      BenchServer server =
          BenchServer.start(
              run,
              BigPlant.noisy(run, devices(run)).configure(dataDir, absent),
              ManyTags.SMALL_HEAP);
      BenchRun.waitFor(
          "the backlog",
          180,
          () -> {
            BenchRun.sleep(0.5);
            return server.metric("mqtt_backlog_changes") >= wanted;
          });
      BenchRun.require(server.terminate() == 0, "the server did not stop in order");
      return dataDir;
    }
  }

  private static void drain(BenchRun whole, MqttOutput output, Path dataDir, int wanted)
      throws Exception {
    try (BenchRun run = whole.part()) {
      var plant = new BigPlant(run, devices(run), 10);
      var broker = new BenchBroker(run);
      long bytes = size(dataDir.resolve(BUFFER));
      BenchServer server =
          BenchServer.start(
              run,
              plant.configure(dataDir, output.configuration(broker.url())),
              ManyTags.SMALL_HEAP);
      long changes = plant.changes();
      long liveBefore = broker.live();
      // The sending can begin before the server is ready, so the log gives the time.
      BenchRun.waitFor("the backlog's line in the log", 120, () -> inLog(server).find());
      MatchResult line = inLog(server).results().findFirst().orElseThrow();
      Instant start = Instant.parse(line.group(1));
      long waited = Long.parseLong(line.group(2));
      BenchRun.require(waited >= wanted, "only " + waited + " changes were on the disk");
      BenchRun.waitFor("all of the backlog", 300, () -> broker.historical() >= waited);
      double seconds = Duration.between(start, Instant.now()).toMillis() / 1000.0;
      BenchRun.require(server.metric("mqtt_changes_lost_total") == 0, "changes were lost");

      whole.target(
          "%s, %s".formatted(output, ManyTags.SMALL_HEAP),
          "%,d in %.1f s, %.0f MB resident".formatted(waited, seconds, server.residentMegabytes()),
          "at most 60 s",
          seconds <= 60);
      whole.figure(
          "  live values meanwhile",
          "%,d, for %,d changes".formatted(broker.live() - liveBefore, plant.changes() - changes));
      whole.figure("  on disk", "%.1f bytes a change".formatted((double) bytes / waited));
    }
  }

  private static Matcher inLog(BenchServer server) throws IOException {
    return WAITED.matcher(String.join("\n", server.log()));
  }

  private static int devices(BenchRun run) {
    return run.size(500, 2);
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    try (Stream<Path> files = Files.list(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(file.getFileName()));
      }
    }
  }

  private static long size(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
