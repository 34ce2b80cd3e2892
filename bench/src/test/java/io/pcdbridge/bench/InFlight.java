package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.LinkAddress;
import java.time.Duration;
import java.util.List;

/** What overlapping requests gain on Ether-S-Bus, from a device that takes 8 ms for each. */
final class InFlight {
  private static final int REGISTERS = 16 * 32;

  private InFlight() {}

  static void measure(BenchRun run) throws Exception {
    SimulatedLine one = lay(run, 1);
    SimulatedLine four = lay(run, 4);
    String keys = Throughput.keys("R", REGISTERS);
    BenchServer server =
        BenchServer.start(
            run, List.of(one.configuration(n -> keys), four.configuration(n -> keys)));
    BenchClient client = run.own(new BenchClient(server.url()));
    double inTurn = Throughput.of(run, client, one, REGISTERS).requests();
    double overlapping = Throughput.of(run, client, four, REGISTERS).requests();
    run.target(
        "telegrams a second, 4 in flight against 1",
        "%.0f against %.0f, %.2f times".formatted(overlapping, inTurn, overlapping / inTurn),
        "at least 3.5",
        overlapping / inTurn >= 3.5);
  }

  private static SimulatedLine lay(BenchRun run, int inFlight) {
    var wire =
        new SimulatedLine(
            run,
            "lan" + inFlight,
            LinkAddress.Kind.UDP,
            "protocol = sbus, in-flight = " + inFlight);
    wire.memory(1).setDelay(Duration.ofMillis(8));
    return wire;
  }
}
