package io.pcdbridge.bench;

import io.pcdbridge.bench.history.HistoryQueryTime;
import io.pcdbridge.bench.history.HistorySize;
import io.pcdbridge.bench.history.ServerKills;
import io.pcdbridge.bench.history.StoreKills;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.soak.Soak;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the measures that are named, and prints each figure beside its target. */
public final class Bench {
  private interface Measure {
    void take(BenchRun run) throws Exception;
  }

  private static final Map<String, Measure> MEASURES = new LinkedHashMap<>();

  static {
    MEASURES.put("wire", WireSpeed::measure);
    MEASURES.put("scan-time", ScanTime::measure);
    MEASURES.put("in-flight", InFlight::measure);
    MEASURES.put("tags", ManyTags::measure);
    MEASURES.put("rival", GatewayComparison::measure);
    MEASURES.put("million", ManyTags::million);
    MEASURES.put("write", WriteLatency::measure);
    MEASURES.put("startup", Startup::measure);
    MEASURES.put("one-item", OneItem::measure);
    MEASURES.put("idle", Idle::measure);
    MEASURES.put("dead-device", DeadDevice::measure);
    MEASURES.put("history-size", HistorySize::measure);
    MEASURES.put("history-rate", HistoryRate::measure);
    MEASURES.put("history-query", HistoryQueryTime::measure);
    MEASURES.put("store-kills", StoreKills::measure);
    MEASURES.put("server-kills", ServerKills::measure);
    MEASURES.put("mqtt-rate", MqttRate::measure);
    MEASURES.put("mqtt-backlog", MqttBacklog::measure);
    MEASURES.put("soak", Soak::measure);
  }

  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    Locale.setDefault(Locale.ROOT);
    List<String> names = new ArrayList<>(List.of(arguments));
    boolean brief = names.removeIf("--short"::equals);
    if (!MEASURES.keySet().containsAll(names)) {
      System.err.println("usage: bench/run [NAME...] [--short]");
      System.err.println("names: " + String.join(" ", MEASURES.keySet()));
      System.exit(2);
    }
    if (names.isEmpty()) {
      MEASURES.keySet().stream().filter(name -> brief || !name.equals("soak")).forEach(names::add);
    }
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
    System.out.printf(
        "%d cores, Java %s%s%n",
        Runtime.getRuntime().availableProcessors(),
        Runtime.version(),
        brief ? "; a short run, whose figures mean nothing" : "");
    Path directory = Files.createTempDirectory("pcdbridge-bench");
    boolean passed = true;
    for (String name : names) {
      System.out.println(name);
      passed &=
          take(MEASURES.get(name), new BenchRun(brief, Files.createTempDirectory(directory, name)));
    }
    if (passed) {
      try (Stream<Path> files = Files.walk(directory)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    } else {
      System.out.println("Configurations and logs are kept in " + directory);
    }
    System.exit(passed ? 0 : 1);
  }

  private static boolean take(Measure measure, BenchRun run) {
    try (run) {
      measure.take(run);
      return !run.missedATarget();
    } catch (Exception e) {
      System.out.println("  FAILED: " + e);
      return false;
    }
  }
}
