package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;

/**
 * From a client's call of Write to the first byte at the station. That includes the client's own
 * work and its way to the server, so it is an upper bound on the server's share.
 */
final class WriteLatency {
  private static final double TARGET_MILLIS = 5;
  private static final int REGISTERS = 4 * 32;

  /** Notes when each request arrives, before it takes its time on the wire. */
  private static final class Ear implements SimulatedLine.Between {
    private volatile long lastRequest;
    private volatile long lastWrite;

    @Override
    public Simulator apply(Simulator stations, Loop loop) {
      return toMaster -> {
        Consumer<byte[]> toStations = stations.connect(toMaster);
        return bytes -> {
          lastRequest = System.nanoTime();
          toStations.accept(bytes);
        };
      };
    }

    void served(Span span, int[] cells, boolean write) {
      if (write) {
        lastWrite = lastRequest;
      }
    }
  }

  private WriteLatency() {}

  static void measure(BenchRun run) throws Exception {
    var serialEar = new Ear();
    var lanEar = new Ear();
    WireSpeed.Line line = WireSpeed.Line.sbus(115200);
    SimulatedLine serial = line.lay(run, serialEar);
    var lan = new SimulatedLine(run, "lan", LinkAddress.Kind.UDP, "protocol = sbus", 1, lanEar);
    serial.memory(1).observe(serialEar::served);
    lan.memory(1).observe(lanEar::served);
    String keys = Throughput.keys("R", REGISTERS);
    List<String> channels = List.of(serial.configuration(n -> keys), lan.configuration(n -> keys));
    warmUpTheClient(run, channels, lan, lanEar);
    BenchClient client = run.own(new BenchClient(BenchServer.start(run, channels).url()));

    report(run, "idle UDP link", sample(run, client, lan, lanEar), TARGET_MILLIS);
    report(run, "idle serial line", sample(run, client, serial, serialEar), TARGET_MILLIS);
    client.subscribe(serial.nodes(REGISTERS), 0, (index, value) -> {});
    report(
        run,
        "saturated line, %.1f ms an exchange".formatted(1000 * line.exchangeSeconds()),
        sample(run, client, serial, serialEar),
        TARGET_MILLIS + 1000 * line.exchangeSeconds());
  }

  /** Against a server that is then thrown away: a real one sees too few writes to compile them. */
  private static void warmUpTheClient(
      BenchRun run, List<String> channels, SimulatedLine wire, Ear ear) throws Exception {
    int writes = run.size(20_000, 0);
    if (writes > 0) {
      try (BenchServer server = BenchServer.start(run, channels);
          var client = new BenchClient(server.url())) {
        for (int i = 0; i < writes; i++) {
          client.write(wire.device(1) + ".v0", i);
        }
        run.figure(
            "idle UDP link, after %,d writes".formatted(writes),
            sample(run, client, wire, ear).asMillis());
      }
    }
  }

  private static Samples sample(BenchRun run, BenchClient client, SimulatedLine wire, Ear ear)
      throws Exception {
    var millis = new Samples();
    var random = new Random(1);
    for (int i = -run.size(100, 0); i < run.size(1000, 10); i++) {
      BenchRun.sleep(random.nextDouble(0.002, 0.015));
      long start = System.nanoTime();
      StatusCode status = client.write(wire.device(1) + ".v0", i);
      BenchRun.require(status.isGood() && ear.lastWrite > start, "a write ended with " + status);
      if (i >= 0) {
        millis.add((ear.lastWrite - start) / 1e6);
      }
    }
    return millis;
  }

  private static void report(BenchRun run, String link, Samples millis, double target) {
    run.target(
        link,
        millis.asMillis(),
        "99%% within %.1f ms".formatted(target),
        millis.percentile(99) <= target);
  }
}
