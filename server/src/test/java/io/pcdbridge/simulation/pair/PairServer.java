package io.pcdbridge.simulation.pair;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.MemoryEtcd;
import io.pcdbridge.redundancy.PlantControl;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.redundancy.lease.LeaseKeeper;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.engine.EngineUnderLease;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** One run of a server, from its start to its death: the real engine and the real lease keeper. */
final class PairServer implements PlantControl {
  /** How long values may stay Good on standby, while the watchdog runs. */
  private static final long WITHDRAWAL = 200 * PairRun.MILLI;

  final PairHost host;
  final ServerProcess process;
  final PairClients clients;
  final MemoryEtcd.Client etcd;

  /** True while its engine is being handed bytes after the lease has lapsed. */
  boolean isTakingLateInput;

  private final PairRun run;
  private final EngineUnderLease engine;
  private final LeaseKeeper keeper;
  private final List<PairLink> links = new ArrayList<>();
  private BooleanSupplier lease = () -> false;
  private int term;
  private long activatedAt;
  private long lastSeenActive;
  private long comingStall;
  private long noThreadsUntil;

  PairServer(PairRun run, PairHost host) {
    this.run = run;
    this.host = host;
    process = new ServerProcess(run.world, run.random);
    engine =
        new EngineUnderLease(
            run.plant(0), this::attach, process.watchdog, process.changes, Optional.empty());
    engine.engine().onEvent(this::heard);
    clients = new PairClients(run, this, engine.engine());
    etcd = run.etcd.client(host);
    keeper = new LeaseKeeper(run.settings, etcd, process.keeper, new Random(run.random.nextLong()));
    keeper.start(this, new ServerIdentity("urn:" + host, "opc.tcp://" + host), "same tags");
  }

  @Override
  public void activate(BooleanSupplier leaseHolds) {
    lease = leaseHolds;
    term = ++run.activations;
    activatedAt = run.world.nanoTime();
    run.note(() -> this + " begins term " + term);
    engine.activate(leaseHolds);
  }

  @Override
  public CompletableFuture<Void> standBy() {
    run.note(() -> this + " stands by");
    return engine
        .standBy()
        .thenRun(
            () -> {
              run.note(() -> this + " has closed its links");
              run.require(!hasOpenLink(), () -> this + " said that its links were closed");
            });
  }

  @Override
  public Duration longestReply() {
    return engine.longestReply();
  }

  /** The number of its latest activation, among those of all servers; 0 before its first. */
  int term() {
    return term;
  }

  long activatedAt() {
    return activatedAt;
  }

  boolean isActive() {
    return !process.isDead() && process.unnoticed(keeper::isActive);
  }

  boolean holdsLease(int inTerm) {
    return !process.isDead() && inTerm == term && process.unnoticed(lease);
  }

  boolean hasOpenLink() {
    return links.stream().anyMatch(PairLink::isOpen);
  }

  String describe() {
    return this + ": " + keeper.status().detail() + ", " + clients.shown;
  }

  /** Called often. */
  void checkThatStandbyShowsNothing() {
    long now = run.world.nanoTime();
    if (process.isDead() || process.watchdog.isHeld() || isActive()) {
      lastSeenActive = now;
    }
    run.require(
        now - lastSeenActive <= WITHDRAWAL
            || process.watchdog.wasHeldSince(now - WITHDRAWAL)
            || process.isInTheMiddleOfATask()
            || !clients.showsAnyGood(),
        () -> this + " still shows Good values on standby: " + clients.shown);
  }

  CompletableFuture<HandoverOutcome> handOver() {
    return keeper.handOver("asked");
  }

  void reload(Plant plant) {
    process.changes.execute(
        () -> {
          if (run.world.nanoTime() >= noThreadsUntil) {
            engine.engine().apply(plant);
          }
        });
  }

  void denyThreads(long nanos) {
    noThreadsUntil = run.world.nanoTime() + nanos;
  }

  /** Its next telegram is caught between the last check and the system. */
  void stallBeforeNextTelegram(long nanos) {
    comingStall = nanos;
  }

  void stallIfDue() {
    long nanos = comingStall;
    comingStall = 0;
    if (nanos > 0) {
      run.note(() -> this + " stalls between check and send");
      process.standStill(nanos, run.random.nextBoolean());
    }
  }

  /** As on SIGTERM. */
  void stop() {
    keeper
        .stop()
        .thenComposeAsync(done -> engine.engine().stop(), process.changes)
        .thenRun(this::kill);
    run.world.schedule(15 * PairRun.SECOND, this::kill);
  }

  void kill() {
    process.kill();
    links.forEach(PairLink::drop);
  }

  @Override
  public String toString() {
    return host.toString();
  }

  private Links.Attachment attach(String channel, LinkSettings settings) {
    if (run.world.nanoTime() < noThreadsUntil) {
      throw new OutOfMemoryError(PairLog.NO_THREAD);
    }
    var link = new PairLink(run, this);
    links.add(link);
    if (!run.hasBackupLink) {
      return new Links.Attachment(link, link.loop);
    }
    PairLink backup = link.addBackup();
    links.add(backup);
    return new Links.Attachment(link, link.loop, Optional.of(backup));
  }

  private void heard(PlantEvent event) {
    run.events += event.kind().isFault() ? 1 : 0;
    run.require(
        process.thawedInThisTask() || isActive(),
        () -> this + " raised an event on standby: " + event);
  }
}
