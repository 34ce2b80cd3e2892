package io.pcdbridge.simulation.pair;

import static io.pcdbridge.simulation.pair.PairRun.MILLI;
import static io.pcdbridge.simulation.pair.PairRun.SECOND;

import io.pcdbridge.simulation.Mix;
import java.util.List;
import java.util.Random;

/** Strikes the servers, their networks, etcd and the stations at random. */
final class PairFaults {
  /** The longest that one fault lasts. */
  static final long LONGEST = 20 * SECOND;

  private enum Fault {
    FREEZE,
    FREEZE_IN_A_TASK,
    STALL_BETWEEN_CHECK_AND_SEND,
    ONE_THREAD_HELD,
    KEEPER_HELD,
    KEEPER_AND_ANOTHER_THREAD_HELD,
    NO_NEW_THREADS,
    CUT_FROM_ETCD,
    CUT_FROM_STATIONS,
    FIRST_LINK_CUT,
    CUT_FROM_ALL,
    SLOW_REPLY_AT_A_LAPSE,
    KILL,
    STOP,
    HANDOVER,
    RELOAD,
    ETCD_ACCESS,
    NO_MAJORITY,
    NEW_LEADER,
    DEPOSED_LEADER,
    KEY_DELETED,
    SLOW_STATIONS,
    LOST_REPLIES
  }

  private final PairRun run;
  private final Random random;
  private final Mix<Fault> faults;

  PairFaults(PairRun run) {
    this.run = run;
    random = run.random;
    faults = Mix.of(random, List.of(Fault.values()));
  }

  /** Mostly at the active server, and mostly for about as long as the lease. */
  void strike() {
    Fault fault = faults.draw();
    PairHost host = random.nextInt(4) == 0 ? run.pick(run.hosts) : run.activeOrAny();
    long nanos = (long) (LONGEST * Math.pow(random.nextDouble(), 1.5));
    run.note(() -> "%s at %s for %d ms".formatted(fault, host, nanos / MILLI));
    strike(fault, host, nanos);
    if (run.hasBackupLink && random.nextInt(4) == 0) {
      strike(Fault.FIRST_LINK_CUT, host, random.nextLong(LONGEST));
    }
  }

  void end() {
    run.etcd.trouble = 0;
    run.wire.loss = 0;
    run.stations.beQuick();
    for (PairHost host : run.hosts) {
      host.server.stallBeforeNextTelegram(0);
      host.server.process.forgetComingFreeze();
    }
  }

  private void strike(Fault fault, PairHost host, long nanos) {
    PairServer server = host.server;
    ServerProcess process = server.process;
    switch (fault) {
      case FREEZE -> process.freeze(nanos);
      case FREEZE_IN_A_TASK -> process.freezeAtAClockRead(nanos);
      case STALL_BETWEEN_CHECK_AND_SEND -> server.stallBeforeNextTelegram(nanos);
      case ONE_THREAD_HELD -> run.pick(process.all).hold(nanos);
      case KEEPER_HELD -> process.keeper.hold(nanos);
      case KEEPER_AND_ANOTHER_THREAD_HELD -> {
        process.keeper.hold(nanos);
        run.pick(process.all).hold(random.nextLong(LONGEST));
      }
      case NO_NEW_THREADS -> server.denyThreads(nanos);
      case CUT_FROM_ETCD -> host.cutFromEtcd(nanos);
      case CUT_FROM_STATIONS -> host.cutFromStations(nanos);
      case FIRST_LINK_CUT -> host.cutFirstLink(nanos);
      case CUT_FROM_ALL -> cutFromAll(host, nanos);
      case SLOW_REPLY_AT_A_LAPSE -> slowReplyAtALapse(host, nanos);
      case KILL -> server.kill();
      case STOP -> server.stop();
      case HANDOVER -> server.handOver();
      case RELOAD -> server.reload(run.plant(random.nextInt(4)));
      case ETCD_ACCESS -> run.etcd.trouble = random.nextBoolean() ? 0 : random.nextDouble() / 2;
      case NO_MAJORITY -> run.etcd.loseMajority(nanos);
      case NEW_LEADER -> run.etcd.loseMajority(random.nextLong(2 * SECOND));
      case DEPOSED_LEADER -> run.etcd.deposeLeaderUnnoticed(server.etcd, nanos);
      case KEY_DELETED -> run.etcd.deleteClaim();
      case SLOW_STATIONS -> run.stations.setDelay(stationDelay());
      case LOST_REPLIES -> run.wire.loss = random.nextBoolean() ? 0 : random.nextDouble() / 3;
    }
  }

  /** The stations go out of reach just before the lease ends, so that a request is held back. */
  private void cutFromAll(PairHost host, long nanos) {
    host.cutFromEtcd(nanos);
    long later = random.nextLong(run.settings.lease().toNanos());
    run.world.schedule(later, () -> host.cutFromStations(nanos - later));
  }

  /** The holder's last request is answered as late as can be. */
  private void slowReplyAtALapse(PairHost host, long nanos) {
    host.cutFromEtcd(nanos);
    run.world.schedule(
        random.nextLong(run.settings.lease().toNanos()),
        () -> {
          run.stations.setDelay(longestDelay());
          run.world.schedule(2 * SECOND, run.stations::beQuick);
        });
  }

  private long stationDelay() {
    return random.nextBoolean() ? 5 * MILLI : random.nextLong(longestDelay());
  }

  /** What the guarantees allow: an unnumbered reply may come after its timeout. */
  private long longestDelay() {
    boolean quietAfterTimeout = !run.transport.numbered() && !run.transport.hasGateway();
    return run.timeout * (quietAfterTimeout ? 19 : 9) / 10;
  }
}
