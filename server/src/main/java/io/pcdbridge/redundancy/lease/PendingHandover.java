package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LeaseTimes.ELECTION;
import static io.pcdbridge.redundancy.lease.LeaseTimes.PARTNERS_TURN;
import static io.pcdbridge.redundancy.lease.LeaseTimes.SECOND;

import io.pcdbridge.redundancy.Arbiter.LeaseAnswer;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.HandoverOutcome.Kind;
import io.pcdbridge.redundancy.PairStatus.Cause;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A request for a handover, from the check of the partner to its outcome. */
final class PendingHandover {
  /** A partner renews twice a second, but a busy one may be late. */
  private static final long PATIENCE = 3 * SECOND / 2;

  private final LoopClock clock;
  private final ActiveRole role;
  private final List<CompletableFuture<HandoverOutcome>> callers = new ArrayList<>();
  private String cause = "";
  private boolean stoodBy;
  private boolean partnerIsLate;
  private long deadline;

  PendingHandover(LoopClock clock, ActiveRole role) {
    this.clock = clock;
    this.role = role;
  }

  /** A second request shares the outcome of the first. */
  void ask(String why, CompletableFuture<HandoverOutcome> caller) {
    if (callers.isEmpty()) {
      cause = why;
      stoodBy = false;
      partnerIsLate = false;
      deadline = clock.now() + PATIENCE;
    }
    callers.add(caller);
  }

  boolean needsPartnersLease() {
    return !callers.isEmpty() && !stoodBy;
  }

  /** A partner's key outlasts it by a whole lease, so only a fresh renewal shows that it runs. */
  void sawPartnersLease(LeaseAnswer answer) {
    if (!needsPartnersLease() || role.phase() != ActiveRole.Phase.ACTIVE) {
      return;
    }
    partnerIsLate = !answer.exists() || answer.secondsLeft() < answer.grantedSeconds() - 1;
    if (!partnerIsLate && answer.isFromLeader()) {
      stoodBy = true;
      role.giveUp(Cause.HANDING_OVER, cause);
    }
  }

  /** Gives the outcome, if it is known by now. */
  void settle(Reason reason, boolean hasPartner) {
    if (callers.isEmpty()) {
      return;
    }
    boolean late = clock.now() >= deadline;
    if (stoodBy) {
      settleAfterStandingBy(reason, clock.now() >= role.selfSilentAt() + PARTNERS_TURN + ELECTION);
    } else if (reason.cause() != Cause.HOLDS_LEASE) {
      finish(Kind.NOT_ACTIVE, "this server is not the active one: " + reason.detail());
    } else if (!hasPartner) {
      finish(Kind.PARTNER_NOT_READY, "no partner runs, or it does not reach etcd");
    } else if (late && partnerIsLate) {
      finish(Kind.PARTNER_NOT_READY, "the partner has stopped renewing its lease in etcd");
    } else if (late) {
      finish(Kind.NO_ETCD, "etcd does not answer");
    }
  }

  private void settleAfterStandingBy(Reason reason, boolean late) {
    if (reason.cause() == Cause.PARTNER_HOLDS_LEASE) {
      finish(Kind.DONE, "the partner has taken over");
    } else if (reason.cause() == Cause.HOLDS_LEASE) {
      finish(Kind.NOT_TAKEN, "the partner did not take over, so this server is active again");
    } else if (late || reason.cause() == Cause.STOPPING) {
      finish(
          Kind.NOT_TAKEN,
          "this server stands by, and has not seen the partner take over: " + reason.detail());
    }
  }

  private void finish(Kind kind, String message) {
    List<CompletableFuture<HandoverOutcome>> waiting = List.copyOf(callers);
    callers.clear();
    waiting.forEach(caller -> caller.complete(new HandoverOutcome(kind, message)));
  }
}
