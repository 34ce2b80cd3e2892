package io.pcdbridge.redundancy.lease;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.pcdbridge.redundancy.EtcdModel;
import java.time.Duration;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Faults on top of each other never give two masters, and the pair always recovers. */
class LeaseKeeperPropertiesTest {
  private static final int SEEDS = Integer.getInteger("lease.seeds", 4);
  private static final int FAULTS = 40;

  @Test
  void neverTwoMasters() {
    for (int seed = 0; seed < SEEDS; seed++) {
      assertThatCode(new Run(seed)::play).as("seed " + seed).doesNotThrowAnyException();
    }
  }

  private static final class Run {
    private final VirtualPair pair = new VirtualPair();
    private final EtcdModel etcd = pair.etcd.model();
    private final VirtualServer[] servers = new VirtualServer[2];
    private final int[] leases;
    private final int[] replies;
    private final Random random;

    /** Only a server that has seen its partner knows that one's times after etcd has lost them. */
    private final boolean losesData;

    Run(int seed) {
      random = new Random(seed);
      losesData = seed % 2 == 0;
      leases = random.ints(2, 2, 9).toArray();
      replies = random.ints(2, 50, 4000).toArray();
      if (losesData) {
        leases[1] = leases[0];
        replies[1] = replies[0];
      }
    }

    void play() {
      start(0);
      start(1);
      for (int i = 0; i < FAULTS; i++) {
        fault(random.nextInt(2));
        pair.pass(random.nextBoolean() ? random.nextInt(600) : random.nextInt(7000));
      }
      etcd.electLeader();
      Stream.of(servers).forEach(this::mend);
      pair.pass(30_000);
      pair.blindMillis = 0;
      pair.pass(10_000);
      assertThat(pair.blindMillis).isZero();
    }

    private void fault(int which) {
      VirtualServer server = servers[which];
      switch (random.nextInt(20)) {
        case 0 -> server.freeze();
        case 1 -> server.etcd.cutOff(true);
        case 2 -> server.etcd.loseAnswers(true);
        case 3 ->
            server.etcd.delay(
                () -> random.nextInt(random.nextInt(8) == 0 ? 6000 : 200) * 1_000_000L);
        case 4 -> server.etcd.askDeposedLeader(1);
        case 5 -> pair.etcd.election(Duration.ofMillis(random.nextInt(5000)));
        case 6 -> etcd.delete("active");
        case 7 ->
            etcd.read().keys().values().stream()
                .filter(key -> key.lease() != 0)
                .forEach(key -> etcd.revoke(key.lease()));
        case 8 -> {
          if (losesData) {
            etcd.loseData();
          }
        }
        case 9, 10 -> server.keeper.handOver("asked");
        case 11 -> {
          server.freeze();
          start(which);
        }
        case 12 -> {
          server.keeper.stop();
          start(which);
        }
        default -> mend(server);
      }
    }

    private void start(int which) {
      VirtualServer server = pair.server(leases[which]);
      server.reply = Duration.ofMillis(replies[which]);
      server.closing = Duration.ofMillis(random.nextInt(replies[which] * 2));
      servers[which] = server.start("host" + which);
    }

    private void mend(VirtualServer server) {
      server.thaw();
      server.etcd.cutOff(false);
      server.etcd.loseAnswers(false);
      server.etcd.askDeposedLeader(0);
      server.etcd.delay(() -> 1_000_000);
    }
  }
}
