package io.pcdbridge.bench.soak;

import static io.pcdbridge.core.link.LinkAddress.Kind.SERIAL;
import static io.pcdbridge.core.link.LinkAddress.Kind.TCP;
import static io.pcdbridge.core.link.LinkAddress.Kind.UDP;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Twenty minutes of faults and passing clients, after which nothing may be wrong or have grown. */
public final class Soak {
  private record Usage(double heap, double threads, double handles) {}

  private static final int SECONDS =
      Integer.parseInt(System.getenv().getOrDefault("SOAK_SECONDS", "1200"));
  private static final int SAMPLE_SECONDS = 20;

  /** Between two faults of the host. */
  private static final double CALM_SECONDS = 3;

  private final BenchRun run;
  private final Violations violations = new Violations();
  private final ConsistencyCheck ledger = new ConsistencyCheck(violations);
  private final Random random = new Random(1);
  private final List<SoakChannel> sites;
  private final List<Usage> usage = new ArrayList<>();
  private int faults;

  private Soak(BenchRun run) {
    this.run = run;
    sites =
        List.of(
            new SoakChannel(run, ledger, 0, SERIAL, "sbus", "data"),
            new SoakChannel(run, ledger, 1, TCP, "sbus", "data"),
            new SoakChannel(run, ledger, 2, UDP, "sbus", "ether"),
            new SoakChannel(run, ledger, 3, SERIAL, "modbus", "rtu"),
            new SoakChannel(run, ledger, 4, TCP, "modbus", "rtu"),
            new SoakChannel(run, ledger, 5, TCP, "modbus", "tcp"));
  }

  public static void measure(BenchRun run) throws Exception {
    new Soak(run).measure();
  }

  private void measure() throws Exception {
    Path plant =
        BenchServer.configure(run, sites.stream().map(SoakChannel::configuration).toList());
    // Left to itself, a full collection keeps some garbage to save moving the rest.
    BenchServer server = BenchServer.start(run, plant, "-XX:MarkSweepDeadRatio=0");
    List<SoakTag> points = sites.stream().flatMap(site -> site.points().stream()).toList();
    var staleValues = new StaleValueCheck(points, ledger.listener(points), violations);
    run.own(new BenchClient(server.url())).subscribe(SoakTag.nodes(points), 1000, staleValues);
    var host =
        new HostFaults(
            run.own(new ProcessPauser(server.process())),
            sites.stream().filter(SoakChannel::isSerial).toList(),
            run.size(HostFaults.LONGEST_SECONDS, 1));
    ShortLivedClients shortLived =
        run.own(new ShortLivedClients(server.url(), points, ledger, violations, host));

    endure(server, host, run.size(SECONDS, 4));

    sites.forEach(site -> site.change(ChannelFaults.Fault.NONE, random));
    long calm = System.nanoTime();
    BenchRun.waitFor("all tags to be Good again", 60, staleValues::allGood);
    run.figure("faults of the lines", "%,d".formatted(faults));
    run.figure("faults of the host", host.toString());
    run.figure(
        "replies withheld as too late",
        "%,d".formatted(sites.stream().mapToInt(SoakChannel::withheldReplies).sum()));
    run.figure("clients", shortLived.toString());
    run.figure(
        "from the last fault until all is Good",
        "%.1f s".formatted(BenchRun.millisSince(calm) / 1000));

    shortLived.expectTheEnd();
    long signal = System.nanoTime();
    int status = server.terminate();
    double seconds = BenchRun.millisSince(signal) / 1000;
    run.target(
        "from SIGTERM, amid writes, to the exit",
        "%.1f s".formatted(seconds),
        "at most 5 s",
        seconds <= 5);
    shortLived.close();

    flat("heap after a collection, MB", Usage::heap, 1);
    flat("threads", Usage::threads, 4);
    flat("file handles", Usage::handles, 4);
    run.figure("lines logged", "%,d".formatted(server.log().size()));
    ledger.close(run);
    BenchRun.require(status == 0, "the exit status was " + status);
    List<String> errors = server.log().stream().filter(line -> line.contains("ERROR")).toList();
    BenchRun.require(errors.isEmpty(), "the server logged " + errors);
  }

  /** Usage is sampled between the host's faults, since a stopped server cannot tell its heap. */
  private void endure(BenchServer server, HostFaults host, int seconds) throws Exception {
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    Future<?> channelFaults =
        clock.scheduleAtFixedRate(this::changeWeather, 0, 1, TimeUnit.SECONDS);
    try {
      long start = System.nanoTime();
      while (BenchRun.millisSince(start) < seconds * 1000.0 || !host.triedEachKind()) {
        BenchRun.sleep(run.size(CALM_SECONDS, 0.3));
        if (BenchRun.millisSince(start) >= usage.size() * SAMPLE_SECONDS * 1000.0) {
          usage.add(new Usage(server.liveHeapMegabytes(), server.threads(), server.fileHandles()));
        }
        host.strike();
        if (channelFaults.isDone()) {
          // It ends only by failing, and this throws the cause.
          channelFaults.get();
        }
      }
    } finally {
      clock.shutdown();
      BenchRun.require(clock.awaitTermination(1, TimeUnit.MINUTES), "a simulator hangs");
    }
  }

  /** Changes one channel's fault. It ends a fault as often as it starts one. */
  private void changeWeather() {
    ChannelFaults.Fault[] kinds = ChannelFaults.Fault.values();
    ChannelFaults.Fault fault = kinds[random.nextBoolean() ? 0 : random.nextInt(1, kinds.length)];
    faults += fault == ChannelFaults.Fault.NONE ? 0 : 1;
    sites.get(random.nextInt(sites.size())).change(fault, random);
  }

  /** The first quarter is left out: classes load, and vanished clients have yet to time out. */
  private void flat(String what, ToDoubleFunction<Usage> amount, double slack) {
    double[] quarters = new double[4];
    for (int quarter = 0; quarter < quarters.length; quarter++) {
      var samples = new Samples();
      int from = usage.size() * quarter / 4;
      usage
          .subList(from, Math.max(from + 1, usage.size() * (quarter + 1) / 4))
          .forEach(each -> samples.add(amount.applyAsDouble(each)));
      quarters[quarter] = samples.median();
    }
    run.target(
        what + ", by quarter",
        DoubleStream.of(quarters).mapToObj("%.1f"::formatted).collect(Collectors.joining(", ")),
        "last at most second + %.0f".formatted(slack),
        quarters[3] <= quarters[1] + slack);
  }
}
