package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** How fast a station is read by a client that wants its registers as often as they can be had. */
record Throughput(double requests, double registers) {
  private record Served(long nanos, int registers) {}

  /** The device's keys for so many registers. */
  static String keys(String prefix, int count) {
    return "min-interval = 0, " + SimulatedLine.registers(prefix, count);
  }

  /** Counts at the station, from one request to a later one. Every reply brings new values. */
  static Throughput of(BenchRun run, BenchClient client, SimulatedLine wire, int count)
      throws Exception {
    Queue<Served> served = new ConcurrentLinkedQueue<>();
    SimulatedDevice memory = wire.memory(1);
    memory.observe(
        (span, cells, write) -> {
          served.add(new Served(System.nanoTime(), span.count()));
          // Below 128, which S-Bus sends without an escape.
          memory.set(
              span.area(), span.start(), IntStream.of(cells).map(n -> (n + 1) % 128).toArray());
        });
    Set<Integer> received = ConcurrentHashMap.newKeySet();
    List<UInteger> subscriptions =
        client.subscribe(
            wire.nodes(count),
            0,
            (index, value) -> {
              if (value.statusCode().isGood()) {
                received.add(index);
              }
            });
    BenchRun.waitFor("the values of " + wire.name(), 30, () -> received.size() == count);
    served.clear();
    BenchRun.sleep(run.size(8.0, 0.2));
    BenchRun.waitFor("requests on " + wire.name(), 30, () -> served.size() >= 2);
    List<Served> all = List.copyOf(served);
    client.unsubscribe(subscriptions);
    List<Served> ended = all.subList(0, all.size() - 1);
    double seconds = (all.get(ended.size()).nanos - all.get(0).nanos) / 1e9;
    return new Throughput(
        ended.size() / seconds, ended.stream().mapToInt(Served::registers).sum() / seconds);
  }
}
