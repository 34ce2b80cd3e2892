package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken time in which this server is the master of the plant. It never begins again, and
 * each channel and device is made for one term. So nothing that was read or asked for in one term
 * can reach the next. Any thread may call, and no call blocks.
 */
final class LeaseTerm {
  private enum Phase {
    STANDBY,
    ACTIVE,
    /** Nothing more is sent, but a reply to what has been sent is still ours. */
    ENDING,
    /** Another master may be on the line. */
    LAPSED
  }

  private record Lease(BooleanSupplier holds, Loop timers, Runnable ended) {}

  /** That of a server which is not one of a pair. */
  static final LeaseTerm ENDLESS = new LeaseTerm(Phase.ACTIVE, null);

  /** Stands for the time between two terms. */
  static final LeaseTerm STANDBY = new LeaseTerm(Phase.STANDBY, null);

  private final @Nullable Lease lease;

  /** One for each channel that may still use its line; it tells the channel to look at the term. */
  private final List<Runnable> channels = new ArrayList<>();

  private final CompletableFuture<@Nullable Void> linesFree = new CompletableFuture<>();
  private volatile Phase phase;

  private LeaseTerm(Phase phase, @Nullable Lease lease) {
    this.phase = phase;
    this.lease = lease;
  }

  /** {@code ended} runs once, on the thread that ends the term or finds it lapsed. */
  static LeaseTerm begin(BooleanSupplier leaseHolds, Loop timers, Runnable ended) {
    return new LeaseTerm(Phase.ACTIVE, new Lease(leaseHolds, timers, ended));
  }

  /** Whether a telegram may go out at this instant, and a value be shown. */
  boolean isActive() {
    return phase() == Phase.ACTIVE;
  }

  /** Whether it was active, and is no more. */
  boolean isOver() {
    Phase now = phase();
    return now == Phase.ENDING || now == Phase.LAPSED;
  }

  /** Whether the bytes on the line may be another master's. */
  boolean hasLapsed() {
    return phase() == Phase.LAPSED;
  }

  boolean isStandby() {
    return phase == Phase.STANDBY;
  }

  boolean canEnd() {
    return lease != null;
  }

  /** Ends it in an orderly way, unless it has lapsed. */
  void end() {
    enter(hasLapsed() ? Phase.LAPSED : Phase.ENDING);
  }

  /** Completes once it is over, and each channel has left. Only to be read. */
  CompletableFuture<@Nullable Void> linesFree() {
    return linesFree;
  }

  /** Notes a channel that is about to open its link. False if it must not. */
  synchronized boolean join(Runnable channel) {
    if (phase == Phase.ACTIVE && canEnd()) {
      channels.add(channel);
    }
    return phase == Phase.ACTIVE;
  }

  /** The channel's link is closed, and a reply to it can come for so many nanoseconds more. */
  void leave(Runnable channel, long busyFor) {
    if (lease != null && busyFor > 0) {
      Loop timers = lease.timers();
      timers.execute(() -> timers.schedule(busyFor, () -> leave(channel, 0)));
      return;
    }
    boolean last;
    synchronized (this) {
      last = channels.remove(channel) && channels.isEmpty() && phase != Phase.ACTIVE;
    }
    if (last) {
      linesFree.complete(null);
    }
  }

  private Phase phase() {
    if (lease != null && phase != Phase.LAPSED && !lease.holds().getAsBoolean()) {
      enter(Phase.LAPSED);
    }
    return phase;
  }

  private void enter(Phase next) {
    boolean wasActive;
    List<Runnable> open;
    synchronized (this) {
      if (lease == null || phase == next || phase == Phase.LAPSED) {
        return;
      }
      wasActive = phase == Phase.ACTIVE;
      phase = next;
      open = List.copyOf(channels);
    }
    open.forEach(Runnable::run);
    if (wasActive) {
      lease.ended().run();
    }
    if (open.isEmpty()) {
      linesFree.complete(null);
    }
  }
}
