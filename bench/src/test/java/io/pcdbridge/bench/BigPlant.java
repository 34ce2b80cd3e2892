package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;

/** Modbus TCP devices of 200 registers, each on its own port, that notice when a scan is missed. */
final class BigPlant {
  static final int TAGS_EACH = 200;

  /** A register that changes is set to the wall clock, in these steps. */
  private static final int TICKS_PER_MILLI = 10;

  private static final long SECOND = 1_000_000_000;

  /** One read that recurs. */
  private static final class Block {
    volatile long lastAt;
    int scans;
  }

  private final BenchRun run;
  private final List<SimulatedLine> wires = new ArrayList<>();
  private final List<Map<Span, Block>> blocks = new ArrayList<>();
  private final LongAdder missed = new LongAdder();
  private final LongAdder changes = new LongAdder();

  /** With each scan, one register in so many changes. */
  BigPlant(BenchRun run, int devices, int changingOneIn) {
    this(run, devices, changingOneIn, false);
  }

  private BigPlant(BenchRun run, int devices, int changingOneIn, boolean noisy) {
    this.run = run;
    for (int i = 0; i < devices; i++) {
      var wire = new SimulatedLine(run, "d" + i, LinkAddress.Kind.TCP, "protocol = modbus");
      Map<Span, Block> own = new ConcurrentHashMap<>();
      SimulatedDevice memory = wire.memory(1);
      int offset = i;
      memory.setRule(
          (span, write) -> {
            int turn = offset + scanned(own.computeIfAbsent(span, unseen -> new Block()), span);
            int now = ticks(DateTime.nowNanos());
            int end = Math.min(span.end(), TAGS_EACH);
            for (int at = span.start() + Math.floorMod(turn - span.start(), changingOneIn);
                at < end;
                at += changingOneIn) {
              memory.set(
                  span.area(), at, new int[] {noisy ? now * (40_502 * at + 1) & 0xFFFF : now});
              changes.increment();
            }
            return SimulatedDevice.Verdict.ACCEPT;
          });
      wires.add(wire);
      blocks.add(own);
    }
  }

  /** With each scan every register changes, and no two alike. */
  static BigPlant noisy(BenchRun run, int devices) {
    return new BigPlant(run, devices, 1, true);
  }

  static String tag(int register) {
    return "Group%d.Value%d".formatted(register / 20, register);
  }

  /** At most how long before this time, which is cut to milliseconds, a register was sent. */
  static double millisSinceSent(int value, DateTime time) {
    return ((ticks(time) + TICKS_PER_MILLI - value) & 0xFFFF) / (double) TICKS_PER_MILLI;
  }

  List<SimulatedLine> wires() {
    return wires;
  }

  List<String> nodes() {
    List<String> tags = IntStream.range(0, TAGS_EACH).mapToObj(BigPlant::tag).toList();
    return wires.stream()
        .flatMap(wire -> tags.stream().map(tag -> wire.device(1) + "." + tag))
        .toList();
  }

  /** Each device has a tag list of its own, as if no two were alike. */
  Path configure() throws IOException {
    return BenchServer.configure(run, channels(""));
  }

  /** The same with a data directory of its own, and more keys. */
  Path configure(Path dataDir, String keys) throws IOException {
    return BenchServer.configure(run, channels(""), dataDir, keys);
  }

  /** The same with every tag recorded. */
  Path configureRecorded(Path dataDir) throws IOException {
    return BenchServer.configure(run, channels("history = true, "), dataDir, "");
  }

  private List<String> channels(String deviceKeys) throws IOException {
    String table = rows("%s,holding %d\n");
    List<String> channels = new ArrayList<>();
    for (SimulatedLine wire : wires) {
      Path file = run.write(wire.name() + ".csv", "name,address\n" + table);
      channels.add(
          wire.configuration(n -> deviceKeys + "tag-files = [\"" + file.getFileName() + "\"]"));
    }
    return channels;
  }

  /** All tags in the one file. */
  Path configureInline() throws IOException {
    String tags = "tags = [" + rows("{ name = %s, address = holding %d }\n") + "]";
    return BenchServer.configure(
        run, wires.stream().map(wire -> wire.configuration(n -> tags)).toList());
  }

  /** How often, so far, a register was not read for one and a half seconds or longer. */
  long missedScans() {
    return missed.sum();
  }

  long changes() {
    return changes.sum();
  }

  /** For each device, the reads that it has had in the last so many seconds. */
  List<Set<Span>> recentReads(double seconds) {
    long since = System.nanoTime() - (long) (seconds * SECOND);
    return blocks.stream()
        .map(
            own ->
                own.keySet().stream()
                    .filter(span -> own.get(span).lastAt > since)
                    .collect(Collectors.toSet()))
        .toList();
  }

  private int scanned(Block block, Span span) {
    long now = System.nanoTime();
    // The probe of an idle device, and a tag beyond the usual ones, are no part of the scan.
    if (block.scans > 0 && span.count() > 1) {
      missed.add(Math.max(0, (now - block.lastAt + SECOND / 2) / SECOND - 1));
    }
    block.lastAt = now;
    return block.scans++;
  }

  private static String rows(String format) {
    return IntStream.range(0, TAGS_EACH)
        .mapToObj(register -> format.formatted(tag(register), register))
        .collect(Collectors.joining());
  }

  private static int ticks(DateTime time) {
    return (int) (time.getUtcTime() / (10_000 / TICKS_PER_MILLI) & 0xFFFF);
  }
}
