package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.Client;
import io.pcdbridge.bench.rig.Run;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

/** Clients that come, subscribe, read and write for a few seconds, and go. */
final class Visitors implements AutoCloseable {
  private static final int AT_ONCE = 6;
  private static final int PATIENCE_MILLIS = 20_000;

  /** Longer than the server keeps a connection without a session. */
  private static final int MUTE_SECONDS = 100;

  private final String url;
  private final List<Point> points;
  private final List<Point> commands;
  private final Ledger ledger;
  private final Violations violations;
  private final HostFaults host;
  private final ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
  private final AtomicInteger visits = new AtomicInteger();
  private final AtomicInteger vanished = new AtomicInteger();
  private final AtomicInteger gaveUp = new AtomicInteger();
  private volatile boolean ending;

  Visitors(String url, List<Point> points, Ledger ledger, Violations violations, HostFaults host) {
    this.url = url;
    this.points = points;
    this.commands = points.stream().filter(Point::command).toList();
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
    Run.require(threads.awaitTermination(1, TimeUnit.MINUTES), "a client hangs");
  }

  private void keepVisiting(Random random) {
    while (!ending) {
      long start = System.nanoTime();
      try {
        visit(random);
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

  private void visit(Random random) throws Exception {
    var gag = new AtomicReference<Gag>();
    var client =
        new Client(
            url,
            PATIENCE_MILLIS,
            pipeline -> pipeline.addFirst(gag.updateAndGet(old -> new Gag())));
    try {
      visits.incrementAndGet();
      List<Point> watched = some(random, 100);
      client.subscribe(Point.nodes(watched), 100 << random.nextInt(4), ledger.listener(watched));
      for (int steps = random.nextInt(5, 30); steps > 0; steps--) {
        ledger.write(client, commands.get(random.nextInt(commands.size())));
        ledger.read(client, some(random, 3));
        Run.sleep(0.05);
      }
      if (random.nextInt(3) == 0) {
        vanished.incrementAndGet();
        client.read(Point.nodes(some(random, 20)));
        gag.get().tighten(random.nextInt(4) == 0 ? MUTE_SECONDS : 0);
      }
    } finally {
      client.leave();
    }
  }

  private List<Point> some(Random random, int most) {
    return random
        .ints(random.nextInt(1, most + 1), 0, points.size())
        .mapToObj(points::get)
        .toList();
  }
}
