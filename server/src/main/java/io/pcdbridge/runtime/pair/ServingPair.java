package io.pcdbridge.runtime.pair;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PairStatus.Cause;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The pair as the services see it. The engine follows the lease a moment later, and a client that
 * is told "active" must be able to write. So this is active only while both are.
 */
public final class ServingPair implements Pair, AutoCloseable {
  private final Pair lease;
  private final List<Consumer<PairStatus>> listeners = new CopyOnWriteArrayList<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(new DefaultThreadFactory("pair-status", true));

  private volatile boolean engineServes;
  private boolean heldLease;
  private PairStatus told;

  /** Its listeners have a thread of their own, so they cannot delay a renewal of the lease. */
  public ServingPair(Pair lease) {
    this.lease = lease;
    told = lease.status();
    lease.listen(this::leaseChanged);
  }

  /** Call it once the services have taken up the engine's new channels. */
  public synchronized void engineChanged(boolean onStandby) {
    engineServes = !onStandby;
    // Why the engine stands by is told when the lease's keeper has said it.
    if (isActive()) {
      tell(status());
    }
  }

  @Override
  public boolean isActive() {
    return engineServes && lease.isActive() && lease.status().role() == PairRole.ACTIVE;
  }

  @Override
  public PairStatus status() {
    return asServed(lease.status());
  }

  @Override
  public Runnable listen(Consumer<PairStatus> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  @Override
  public CompletableFuture<HandoverOutcome> handOver(String cause) {
    return lease.handOver(cause);
  }

  /** Gives the listeners a moment to hear of the last change. */
  @Override
  public void close() {
    synchronized (this) {
      thread.shutdown();
    }
    try {
      thread.awaitTermination(2, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void leaseChanged(PairStatus status) {
    boolean holdsLease = status.role() == PairRole.ACTIVE;
    if (heldLease && !holdsLease) {
      engineServes = false;
    }
    heldLease = holdsLease;
    tell(asServed(status));
  }

  private void tell(PairStatus status) {
    if (!status.equals(told) && !thread.isShutdown()) {
      told = status;
      for (Consumer<PairStatus> listener : listeners) {
        thread.execute(Unfailing.task("following the role", () -> listener.accept(status)));
      }
    }
  }

  private PairStatus asServed(PairStatus status) {
    if (status.role() != PairRole.ACTIVE) {
      return status;
    }
    if (!lease.isActive()) {
      return with(status, Cause.LEASE_LOST, "its lease has ended");
    }
    return engineServes
        ? status
        : with(status, Cause.TAKING_OVER, "it has the lease, and opens the links");
  }

  private static PairStatus with(PairStatus status, Cause cause, String detail) {
    return new PairStatus(
        cause, detail, status.since(), status.partner(), status.warnings(), status.endpoints());
  }
}
