package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/**
 * What it costs a server to have all tags of a plant subscribed.
 *
 * @param latency in milliseconds, from a device's reply to the value's server timestamp
 */
record Load(double cores, double residentMegabytes, long missedScans, Samples latency) {
  /** What goes on beside the subscriptions while they are measured. It returns the cores used. */
  interface Meanwhile {
    double run(BenchClient client, UInteger subscription) throws Exception;
  }

  static Load of(BenchRun run, BigPlant plant, BenchServer server, double samplingMillis)
      throws Exception {
    return of(
        run, plant, server, samplingMillis, (client, id) -> server.cores(run.size(25.0, 2.0)));
  }

  static Load of(
      BenchRun run, BigPlant plant, BenchServer server, double samplingMillis, Meanwhile meanwhile)
      throws Exception {
    List<String> nodes = plant.nodes();
    var good = new BitSet();
    var bad = new LongAdder();
    var latency = new AtomicReference<Samples>();
    try (var client = new BenchClient(server.url())) {
      List<UInteger> subscriptions =
          client.subscribe(
              nodes,
              samplingMillis,
              (index, value) -> {
                Samples measuring = latency.get();
                if (measuring == null) {
                  synchronized (good) {
                    good.set(index, value.statusCode().isGood());
                  }
                } else if (value.statusCode().isGood()
                    && value.value().value() instanceof UShort sent) {
                  measuring.add(BigPlant.millisSinceSent(sent.intValue(), value.serverTime()));
                } else {
                  bad.increment();
                }
              });
      int count = nodes.size();
      BenchRun.waitFor("a Good value of every tag", 120, () -> countOf(good) == count);
      // The compiler is still at work on the paths that have just become hot.
      BenchRun.sleep(run.size(30.0, 0.0));

      long missed = plant.missedScans();
      long changes = plant.changes();
      latency.set(new Samples());
      double cores = meanwhile.run(client, subscriptions.get(0));
      Samples received = latency.getAndSet(null);
      double arrived = (double) received.count() / (plant.changes() - changes);
      BenchRun.require(bad.sum() == 0, bad + " values turned Bad");
      BenchRun.require(
          arrived > run.size(0.95, 0.0), "of the changes, only this share arrived: " + arrived);
      BenchRun.require(
          plant.recentReads(run.size(1.5, 10.0)).stream().noneMatch(Set::isEmpty),
          "a device is no longer scanned");
      return new Load(cores, server.residentMegabytes(), plant.missedScans() - missed, received);
    }
  }

  void reportMissedScans(BenchRun run) {
    run.target("missed scans", "" + missedScans, "0", missedScans == 0);
  }

  @Override
  public String toString() {
    return "%.3f cores, %.0f MB resident".formatted(cores, residentMegabytes);
  }

  private static int countOf(BitSet bits) {
    synchronized (bits) {
      return bits.cardinality();
    }
  }
}
