package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;

/** How fast a healthy device is read while 200 other clients read a dead one. */
final class DeadDevice {
  private static final int READ_EVERY_MILLIS = 200;

  private DeadDevice() {}

  static void measure(BenchRun run) throws Exception {
    var healthy = new SimulatedLine(run, "healthy", LinkAddress.Kind.TCP, "protocol = modbus");
    var dying = new SimulatedLine(run, "dying", LinkAddress.Kind.TCP, "protocol = modbus");
    String tags = SimulatedLine.registers("holding", 10);
    BenchServer server =
        BenchServer.start(
            run, List.of(healthy.configuration(n -> tags), dying.configuration(n -> tags)));
    BenchClient reader = run.own(new BenchClient(server.url()));
    List<BenchClient> crowd = new ArrayList<>();
    for (int i = run.size(200, 10); i > 0; i--) {
      crowd.add(run.own(new BenchClient(server.url())));
    }
    for (int i = run.size(20_000, 10); i > 0; i--) {
      crowd.get(i % crowd.size()).timeRead(dying.nodes(10));
    }
    double seconds = run.size(8.0, 0.3);
    Samples before = sample(reader, healthy, during(seconds));
    run.figure("before, with no other reader", before.asMillis());

    dying.memory(1).setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);
    var failures = new AtomicInteger();
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    run.own(clock::shutdownNow);
    for (int i = 0; i < crowd.size(); i++) {
      keepReading(
          crowd.get(i), dying.nodes(10), clock, READ_EVERY_MILLIS * i / crowd.size(), failures);
    }
    BooleanSupplier patience = during(30);
    Samples waiting = sample(reader, healthy, () -> failures.get() == 0 && patience.getAsBoolean());
    BenchRun.require(failures.get() > 0, "the dead device's readers got no answer");
    compare(run, "while " + crowd.size() + " clients wait for the dead one", waiting, before);
    compare(run, "once it is demoted", sample(reader, healthy, during(seconds)), before);
  }

  private static void keepReading(
      BenchClient client,
      List<String> nodes,
      ScheduledExecutorService clock,
      int delay,
      AtomicInteger failures) {
    clock.schedule(
        () ->
            client
                .read(nodes)
                .thenAccept(
                    values -> {
                      failures.addAndGet(values.get(0).statusCode().isBad() ? 1 : 0);
                      // At random, or those that were answered at once would stay in step.
                      int next = ThreadLocalRandom.current().nextInt(2 * READ_EVERY_MILLIS);
                      keepReading(client, nodes, clock, next, failures);
                    }),
        delay,
        TimeUnit.MILLISECONDS);
  }

  private static BooleanSupplier during(double seconds) {
    long start = System.nanoTime();
    return () -> BenchRun.millisSince(start) < seconds * 1000;
  }

  private static Samples sample(BenchClient reader, SimulatedLine wire, BooleanSupplier goOn)
      throws InterruptedException {
    var millis = new Samples();
    do {
      millis.add(reader.timeRead(wire.nodes(10)));
      BenchRun.sleep(0.005);
    } while (goOn.getAsBoolean());
    return millis;
  }

  private static void compare(BenchRun run, String when, Samples now, Samples before) {
    double ratio = now.median() / before.median();
    run.figure(when, now.asMillis());
    run.target("  median against before", "%.2f times".formatted(ratio), "at most 2", ratio <= 2);
  }
}
