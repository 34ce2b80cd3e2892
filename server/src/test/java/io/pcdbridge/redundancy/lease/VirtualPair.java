package io.pcdbridge.redundancy.lease;

import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.redundancy.MemoryEtcd;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Servers on one line, with their etcd. Whenever time passes, two masters fail the test. */
final class VirtualPair {
  private static final Duration TICK = Duration.ofMillis(10);
  private static final long PATIENCE_MILLIS = 120_000;

  final VirtualLoop world = new VirtualLoop();
  final MemoryEtcd etcd = new MemoryEtcd(world);
  private final List<VirtualServer> servers = new ArrayList<>();

  /** The time in which nobody could send. */
  long blindMillis;

  VirtualServer server(int leaseSeconds) {
    var server = new VirtualServer(world, etcd, leaseSeconds, servers.size());
    servers.add(server);
    return server;
  }

  void pass(long millis) {
    for (long left = millis; left > 0; left -= TICK.toMillis()) {
      world.advance(TICK);
      boolean served = false;
      int masters = 0;
      for (VirtualServer server : servers) {
        served |= server.send();
        masters += server.isOnTheLine() ? 1 : 0;
      }
      if (masters > 1) {
        throw new AssertionError("two masters at " + Duration.ofNanos(world.nanoTime()));
      }
      blindMillis += served ? 0 : TICK.toMillis();
    }
  }

  long millisUntil(BooleanSupplier condition) {
    long millis = 0;
    for (; !condition.getAsBoolean(); millis += TICK.toMillis()) {
      if (millis > PATIENCE_MILLIS) {
        throw new AssertionError(
            "waited in vain: " + servers.stream().map(VirtualServer::status).toList());
      }
      pass(TICK.toMillis());
    }
    return millis;
  }

  long millisUntilActive(VirtualServer server) {
    return millisUntil(server.keeper::isActive);
  }
}
