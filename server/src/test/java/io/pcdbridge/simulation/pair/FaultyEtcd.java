package io.pcdbridge.simulation.pair;

import static io.pcdbridge.simulation.pair.PairRun.MILLI;
import static io.pcdbridge.simulation.pair.PairRun.SECOND;

import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.MemoryEtcd;
import java.time.Duration;
import java.util.function.LongConsumer;

/** The model of etcd, and what can go wrong with it and with each computer's way to it. */
final class FaultyEtcd {
  private static final long NEVER = 3600 * SECOND;

  /** The share of requests and answers that is lost or late. */
  double trouble;

  private final PairRun run;
  private final MemoryEtcd etcd;

  FaultyEtcd(PairRun run) {
    this.run = run;
    etcd = new MemoryEtcd(run.world);
  }

  MemoryEtcd.Client client(PairHost host) {
    MemoryEtcd.Client client = etcd.client();
    client.delay(() -> delay(host, client));
    return client;
  }

  /** A new leader follows, who prolongs every lease. */
  void loseMajority(long nanos) {
    if (etcd.model().hasLeader()) {
      etcd.election(Duration.ofNanos(nanos));
    }
  }

  /** The client goes on asking the old leader about leases. */
  void deposeLeaderUnnoticed(MemoryEtcd.Client client, long nanos) {
    ifLed(
        term -> {
          etcd.model().electLeader();
          client.askDeposedLeader(term);
          run.world.schedule(nanos, () -> client.askDeposedLeader(0));
        });
  }

  /** As an admin might by hand: the holder's key, or its whole lease. */
  void deleteClaim() {
    Arbiter.Stored claim = etcd.model().read().keys().get("active");
    if (claim != null && run.random.nextBoolean()) {
      ifLed(term -> etcd.model().delete("active"));
    } else if (claim != null) {
      ifLed(term -> etcd.model().revoke(claim.lease()));
    }
  }

  private void ifLed(LongConsumer inTerm) {
    if (etcd.model().hasLeader()) {
      inTerm.accept(etcd.model().read().term());
    }
  }

  /** Of one request or answer. One that is late may still take effect after its timeout. */
  private long delay(PairHost host, MemoryEtcd.Client client) {
    client.cutOff(host.isCutFromEtcd());
    if (run.random.nextDouble() >= trouble) {
      return MILLI + run.random.nextLong(4 * MILLI);
    }
    return run.random.nextInt(3) == 0
        ? NEVER
        : (long) (8 * SECOND * Math.pow(run.random.nextDouble(), 3));
  }
}
