package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LeaseTimes.MARGIN;
import static io.pcdbridge.redundancy.lease.LeaseTimes.SECOND;
import static io.pcdbridge.redundancy.lease.LoopClock.NEVER;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.redundancy.PlantControl;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drives the engine from a claim's start to its end, by the clock alone. */
final class ActiveRole {
  private static final Logger LOG = LoggerFactory.getLogger(ActiveRole.class);

  private final Loop loop;
  private final LoopClock clock;
  private final PlantControl plant;
  private final Runnable changed;

  private volatile Phase phase = Phase.STANDBY;
  private volatile LeaseCountdown countdown;
  private long hold;
  private long othersSilentAt;
  private long selfSilentAt;
  private long yieldedBy;
  private Reason ended = StatusPublisher.STARTING;
  private Loop.Timer timer = Loop.Timer.NONE;

  enum Phase {
    STANDBY,
    /** It holds the claim, but the last holder may still send. */
    WAITING,
    ACTIVE,
    /** It still holds the claim, while the engine ends the telegrams under way. */
    YIELDING,
    /** It has lost the claim, and the engine closes the links. */
    CLOSING
  }

  /** Calls {@code changed} whenever the clock or the engine has ended a phase. */
  ActiveRole(Loop loop, LoopClock clock, PlantControl plant, Runnable changed) {
    this.loop = loop;
    this.clock = clock;
    this.plant = plant;
    this.changed = changed;
    countdown = new LeaseCountdown(clock, LoopClock.LONG_AGO);
  }

  /** For any thread. */
  boolean isActive() {
    LeaseCountdown read = countdown;
    return phase == Phase.ACTIVE && read.holds();
  }

  Phase phase() {
    return phase;
  }

  boolean holdsClaim() {
    return phase != Phase.STANDBY && phase != Phase.CLOSING;
  }

  /** Why the last claim ended. */
  Reason ended() {
    return ended;
  }

  /** From then on, nothing of this server's is on the lines. */
  long selfSilentAt() {
    return holdsClaim() ? NEVER : selfSilentAt;
  }

  /** How much longer an earlier holder may send. */
  long waitLeft() {
    return Math.max(0, othersSilentAt - clock.now());
  }

  void waitAtLeast(long wait) {
    othersSilentAt = Math.max(othersSilentAt, clock.now() + wait);
  }

  /** Starts under a claim that etcd has just shown, with a renewal that was sent before that. */
  void begin(Claim claim, long renewalSentAt) {
    hold = claim.holdMillis();
    countdown = new LeaseCountdown(clock, renewalSentAt + hold);
    phase = Phase.WAITING;
    waitAtLeast(claim.waitMillis());
    setTimer();
  }

  void renewed(long sentAt) {
    if (holdsClaim() && !countdown.prolong(sentAt + hold)) {
      lapse();
    }
  }

  /** Stands by of its own will. */
  void giveUp(Cause cause, String detail) {
    if (phase == Phase.WAITING || phase == Phase.ACTIVE) {
      ended = new Reason(cause, detail);
      yieldedBy = clock.now() + closingTime();
      standBy(Phase.YIELDING);
    }
  }

  /** Stands by at once. */
  void lose(String detail) {
    if (!holdsClaim()) {
      return;
    }
    countdown.end();
    if (phase != Phase.WAITING) {
      // The engine asks before each telegram, so this holds even if a link never closes.
      selfSilentAt = clock.now() + closingTime();
    }
    if (phase == Phase.YIELDING) {
      phase = Phase.CLOSING;
    } else {
      ended = new Reason(Cause.LEASE_LOST, detail);
      standBy(Phase.CLOSING);
    }
  }

  private long closingTime() {
    return plant.longestReply().toMillis() + MARGIN + SECOND;
  }

  private void standBy(Phase meanwhile) {
    if (phase == Phase.WAITING) {
      phase = Phase.STANDBY;
      return;
    }
    phase = meanwhile;
    setTimer();
    Answers.onLoop(
        loop,
        CompletableFuture.completedFuture(plant).thenCompose(PlantControl::standBy),
        closed -> closingEnded(0),
        fault -> {
          LOG.error("internal error in closing the links; please report it", fault);
          closingEnded(closingTime());
        });
  }

  private void closingEnded(long silentIn) {
    countdown.end();
    selfSilentAt = clock.now() + silentIn;
    phase = Phase.STANDBY;
    changed.run();
  }

  private void setTimer() {
    timer.cancel();
    timer = clock.at(Math.min(countdown.endsAt(), phaseEndsAt()), this::timeIsUp);
  }

  private long phaseEndsAt() {
    return switch (phase) {
      case WAITING -> othersSilentAt;
      case YIELDING -> yieldedBy;
      default -> NEVER;
    };
  }

  private void timeIsUp() {
    if (!holdsClaim()) {
      return;
    }
    boolean due = clock.now() >= phaseEndsAt();
    if (!countdown.holds() || (due && phase == Phase.YIELDING)) {
      lapse();
    } else if (due) {
      activate();
    } else {
      setTimer();
    }
    changed.run();
  }

  private void activate() {
    phase = Phase.ACTIVE;
    setTimer();
    try {
      plant.activate(countdown::holds);
    } catch (RuntimeException e) {
      LOG.error("internal error in opening the links; please report it", e);
      giveUp(Cause.HANDING_OVER, "the links could not be opened");
    }
  }

  private void lapse() {
    lose("etcd has confirmed no renewal of the lease for " + hold / SECOND + " s");
  }
}
