package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Clients that come, subscribe, read and write for a few seconds, and go. */
final class ShortLivedClients implements AutoCloseable {
  private static final int AT_ONCE = 6;
  private static final int PATIENCE_MILLIS = 20_000;

  /** Longer than the server keeps a connection without a session. */
  private static final int MUTE_SECONDS = 100;

  private final String url;
  private final List<SoakTag> points;
  private final List<SoakTag> commands;
  private final ConsistencyCheck ledger;
  private final Violations violations;
  private final HostFaults host;
  private final ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
  private final AtomicInteger visits = new AtomicInteger();
  private final AtomicInteger vanished = new AtomicInteger();
  private final AtomicInteger gaveUp = new AtomicInteger();
  private volatile boolean ending;

  ShortLivedClients(
      String url,
      List<SoakTag> points,
      ConsistencyCheck ledger,
      Violations violations,
      HostFaults host) {
    this.url = url;
    this.points = points;
    this.commands = points.stream().filter(SoakTag::command).toList();
    this.ledger = ledger;
    this.violations = violations;
    this.host = host;
    for (int i = 0; i < AT_ONCE; i++) {
      var random = new Random(i);
      threads.execute(() -> keepVisiting(random));
    }
  }

  /** Lets the visits under way end, and takes their failure for granted. */
  void expectTheEnd() {
    ending = true;
  }

  @Override
  public String toString() {
    return "%,d, of which %,d vanished and %,d gave up on a stopped server"
        .formatted(visits.get(), vanished.get(), gaveUp.get());
  }

  @Override
  public void close() throws InterruptedException {
    ending = true;
    threads.shutdownNow();
    BenchRun.require(threads.awaitTermination(1, TimeUnit.MINUTES), "a client hangs");
  }

  private void keepVisiting(Random random) {
    while (!ending) {
      long start = System.nanoTime();
      try {
        connectOnce(random);
      } catch (Exception e) {
        if (ending) {
          return;
        } else if (host.stoppedSince(start)) {
          gaveUp.incrementAndGet();
        } else {
          violations.add("a client failed", e.toString());
        }
      }
    }
  }

  private void connectOnce(Random random) throws Exception {
    var silencer = new AtomicReference<SilentClientFilter>();
    var client =
        new BenchClient(
            url,
            PATIENCE_MILLIS,
            pipeline -> pipeline.addFirst(silencer.updateAndGet(old -> new SilentClientFilter())));
    try {
      visits.incrementAndGet();
      List<SoakTag> watched = some(random, 100);
      client.subscribe(SoakTag.nodes(watched), 100 << random.nextInt(4), ledger.listener(watched));
      for (int steps = random.nextInt(5, 30); steps > 0; steps--) {
        ledger.write(client, commands.get(random.nextInt(commands.size())));
        ledger.read(client, some(random, 3));
        BenchRun.sleep(0.05);
      }
      if (random.nextInt(3) == 0) {
        vanished.incrementAndGet();
        client.read(SoakTag.nodes(some(random, 20)));
        silencer.get().tighten(random.nextInt(4) == 0 ? MUTE_SECONDS : 0);
      }
    } finally {
      client.leave();
    }
  }

  private List<SoakTag> some(Random random, int most) {
    return random
        .ints(random.nextInt(1, most + 1), 0, points.size())
        .mapToObj(points::get)
        .toList();
  }
}
