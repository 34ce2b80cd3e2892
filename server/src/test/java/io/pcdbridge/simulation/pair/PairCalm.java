package io.pcdbridge.simulation.pair;

import static io.pcdbridge.simulation.pair.PairRun.MILLI;
import static io.pcdbridge.simulation.pair.PairRun.SECOND;

import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.simulation.pair.Stations.Point;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** What must hold once the faults have stopped. */
final class PairCalm {
  /** For the last faults, which may follow one another, and for silent devices to be probed. */
  private static final long RECOVERY = 2 * PairFaults.LONGEST;

  private final PairRun run;

  PairCalm(PairRun run) {
    this.run = run;
  }

  void check() {
    run.runFor(PairFaults.LONGEST);
    run.hosts.forEach(PairHost::startIfDead);
    within(RECOVERY, "no single server is active and right", this::isSettled);
    // A server that is waiting for its own last term to end is not ready for a handover yet.
    run.runFor(3 * SECOND + run.longestReply);
    within(RECOVERY, "no single server stays active and right", this::isSettled);
    within(RECOVERY, "a request was never answered", this::isAllAnswered);
    checkWrites();
    checkHandover();
    checkTakeover();
  }

  private void checkWrites() {
    PairServer active = active();
    long heartbeats = run.stations.heartbeats;
    for (Point point : run.stations.points.subList(2, 4)) {
      PairLedger.Entry refused = standby().clients.write(point);
      PairLedger.Entry entry = active.clients.write(point);
      within(10 * SECOND, "a write got no answer", () -> entry.told != null);
      run.require(entry.told.quality() == Quality.GOOD, () -> entry + " was " + entry.told);
      run.require(refused.carriedOutAt.isEmpty(), () -> refused + " was carried out");
    }
    within(5 * SECOND, "no heartbeat", () -> run.stations.heartbeats > heartbeats);
    within(5 * SECOND, "the written values are not shown", this::isSettled);
  }

  private void checkHandover() {
    PairServer successor = standby();
    long events = run.events;
    CompletableFuture<HandoverOutcome> outcome = active().handOver();
    // Before a channel leaves its backup link, the wire must be silent for a timeout.
    long limit = SECOND + (run.hasBackupLink ? run.longestReply : 0);
    within(limit, "a handover took too long", successor.clients::showsAnyGood);
    within(5 * SECOND, "the handover did not end", () -> outcome.isDone() && isSettled());
    run.require(
        outcome.join().done() && active() == successor, () -> "a handover: " + outcome.join());
    run.require(run.events == events, () -> "a handover raised an event or a warning");
  }

  /** Slow replies lengthen it, once the holder cannot stop any earlier for them. */
  private void checkTakeover() {
    run.runFor(3 * SECOND + run.random.nextLong(SECOND));
    PairServer successor = standby();
    active().kill();
    long slow = Math.max(0, run.longestReply - 2 * SECOND);
    within(
        run.settings.lease().toNanos() + 2 * SECOND + slow,
        "values were not back in time after a kill",
        successor.clients::showsAnyGood);
  }

  private boolean isSettled() {
    return run.hosts.stream().filter(host -> host.server.isActive()).count() == 1
        && !standby().hasOpenLink()
        && standby().clients.showsAll(Quality.NO_COMMUNICATION)
        && active().clients.showsAll(Quality.GOOD)
        && active().clients.shown.entrySet().stream()
            .allMatch(shown -> shown.getKey().truth().value().equals(shown.getValue().value()));
  }

  private boolean isAllAnswered() {
    return run.ledger.unanswered().isEmpty()
        && run.hosts.stream().allMatch(host -> host.server.clients.pendingReads == 0);
  }

  private PairServer active() {
    return run.hosts.get(run.hosts.get(0).server.isActive() ? 0 : 1).server;
  }

  private PairServer standby() {
    return run.hosts.get(run.hosts.get(0).server.isActive() ? 1 : 0).server;
  }

  private void within(long nanos, String otherwise, BooleanSupplier holds) {
    long end = run.world.nanoTime() + nanos;
    while (!holds.getAsBoolean()) {
      run.require(run.world.nanoTime() < end, () -> "after the faults, " + otherwise + state());
      run.runFor(20 * MILLI);
    }
  }

  private String state() {
    return ": " + run.hosts.stream().map(host -> host.server.describe()).toList();
  }
}
