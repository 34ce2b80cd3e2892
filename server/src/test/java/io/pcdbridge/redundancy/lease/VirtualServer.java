package io.pcdbridge.redundancy.lease;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.redundancy.MemoryEtcd;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PlantControl;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.settings.RedundancySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** A lease keeper on virtual time, in a process that can freeze, with a stand-in for its engine. */
final class VirtualServer implements Loop, PlantControl {
  final MemoryEtcd.Client etcd;
  final LeaseKeeper keeper;
  final List<PairStatus> statuses = new ArrayList<>();
  Duration reply = Duration.ofSeconds(1);
  Duration closing = Duration.ofMillis(30);
  int activations;

  private final VirtualLoop world;
  private final List<Runnable> held = new ArrayList<>();
  private BooleanSupplier leaseHolds = () -> false;
  private boolean open;
  private boolean frozen;
  private long lineBusyUntil = Long.MIN_VALUE;

  VirtualServer(VirtualLoop world, MemoryEtcd cluster, int leaseSeconds, long seed) {
    this.world = world;
    etcd = cluster.client();
    var settings =
        new RedundancySettings(
            "site",
            RedundancySettings.Etcd.at(List.of()),
            Duration.ofSeconds(leaseSeconds),
            Optional.empty(),
            RedundancySettings.StandbyClients.ACCEPT,
            Optional.empty());
    keeper = new LeaseKeeper(settings, etcd, this, new Random(seed));
    keeper.listen(statuses::add);
  }

  VirtualServer start(String host) {
    keeper.start(this, new ServerIdentity("urn:" + host, "opc.tcp://" + host), "tags");
    return this;
  }

  PairStatus status() {
    return keeper.status();
  }

  /** Never to thaw is to be killed. */
  void freeze() {
    frozen = true;
  }

  void thaw() {
    frozen = false;
    held.forEach(this::execute);
    held.clear();
  }

  /** Sends a telegram if the engine would, whose reply takes as long as it can. */
  boolean send() {
    boolean allowed = !frozen && open && leaseHolds.getAsBoolean();
    if (allowed) {
      lineBusyUntil = world.nanoTime() + reply.toNanos();
    }
    return allowed;
  }

  boolean isOnTheLine() {
    return world.nanoTime() < lineBusyUntil;
  }

  @Override
  public void activate(BooleanSupplier check) {
    activations++;
    leaseHolds = check;
    open = true;
  }

  @Override
  public CompletableFuture<Void> standBy() {
    open = false;
    var closed = new CompletableFuture<Void>();
    schedule(
        closing.toNanos(),
        () -> {
          lineBusyUntil = Long.MIN_VALUE;
          closed.complete(null);
        });
    return closed;
  }

  @Override
  public Duration longestReply() {
    return reply;
  }

  @Override
  public long nanoTime() {
    return world.nanoTime();
  }

  @Override
  public long epochMillis() {
    return world.epochMillis();
  }

  @Override
  public void execute(Runnable task) {
    schedule(0, task);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    var cancelled = new AtomicBoolean();
    Runnable unlessCancelled =
        () -> {
          if (!cancelled.get()) {
            task.run();
          }
        };
    world.schedule(
        delayNanos,
        () -> {
          if (frozen) {
            held.add(unlessCancelled);
          } else {
            unlessCancelled.run();
          }
        });
    return () -> cancelled.set(true);
  }
}
