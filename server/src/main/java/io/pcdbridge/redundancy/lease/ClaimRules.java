package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LoopClock.LONG_AGO;

import io.pcdbridge.redundancy.Arbiter.LeaseAnswer;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.redundancy.lease.ActiveRole.Phase;
import io.pcdbridge.redundancy.lease.PairKeys.ParsedKey;
import io.pcdbridge.redundancy.lease.PairKeys.Transaction;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the keys in etcd mean for this server, and what it must write next. It goes by the keys
 * alone and never by a transaction's result, so an answer that is lost or late changes nothing.
 */
final class ClaimRules {
  private final String self;
  private final LoopClock clock;
  private final ActiveRole role;
  private final HolderWatch holder = new HolderWatch();

  private PairKeys keys = PairKeys.UNKNOWN;
  private long renewalSentAt = LONG_AGO;
  private long claimsSent;

  /** Claims up to this number have had their turn. */
  private long claimsBegun;

  private long partnersTurnUntil = LONG_AGO;

  ClaimRules(String self, LoopClock clock, ActiveRole role) {
    this.self = self;
    this.clock = clock;
    this.role = role;
  }

  PairKeys keys() {
    return keys;
  }

  void saw(Snapshot snapshot, Presence own) {
    PairKeys earlier = keys;
    keys = PairKeys.of(snapshot);
    if (keys.contradicts(earlier)) {
      role.waitAtLeast(holder.wholeWait(own));
      role.lose("etcd has lost data");
      holder.forgetClaim();
    }
    holder.saw(keys, clock.now());
    Optional<Claim> open = keys.openClaimOf(self);
    if (open.isPresent() && open.get().number() > claimsBegun && role.phase() == Phase.STANDBY) {
      claimsBegun = claimsSent;
      role.begin(open.get(), renewalSentAt);
    }
    if (open.isEmpty() || (keys.isTaken() && keys.active().isEmpty())) {
      role.lose("the pair's keys in etcd no longer name this server");
    }
    if (open.isEmpty() && earlier.openClaimOf(self).isPresent() && isHandingOver()) {
      partnersTurnUntil = clock.now() + LeaseTimes.PARTNERS_TURN;
    }
    if (keys.isTaken()) {
      partnersTurnUntil = LONG_AGO;
    }
  }

  /** Takes in a renewal, after {@link #saw} has had its keys. False if it does not count. */
  boolean renewed(LeaseAnswer answer, long lease, long sentAt) {
    if (!answer.exists() || !answer.isFromLeader() || (role.holdsClaim() && !isInForce(lease))) {
      return false;
    }
    renewalSentAt = sentAt;
    role.renewed(sentAt);
    return true;
  }

  /** Renewals of an earlier lease say nothing about the new one. */
  void forgetRenewals() {
    renewalSentAt = LONG_AGO;
  }

  void sawLease(ParsedKey<Claim> asked, LeaseAnswer answer) {
    holder.sawLease(asked, answer, clock.now());
  }

  /** The claim whose lease a standby watches. */
  Optional<ParsedKey<Claim>> othersClaim() {
    return keys.active().filter(key -> !key.value().server().equals(self));
  }

  /** Each moment that is lost in seeing a lease end prolongs the takeover. */
  long pollInterval() {
    return holder.isLate() ? LeaseTimes.QUICK_POLL : LeaseTimes.POLL;
  }

  /** The time at which a write can fall due although the keys stay the same. */
  long nextWriteAt() {
    return Math.max(holder.replaceableAt(keys), partnersTurnUntil);
  }

  Optional<Transaction> release() {
    return keys.openClaimOf(self)
        .filter(claim -> clock.now() >= role.selfSilentAt())
        .map(claim -> keys.release(claim.asReleased(role.waitLeft())));
  }

  /**
   * Makes a claim if one may be made, or brings the one that is held up to date. That puts it back
   * if its lease was revoked, as a leader of etcd 3.4 may do when it wakes from a freeze.
   */
  Optional<Transaction> claim(Presence own, long lease) {
    if (role.holdsClaim()) {
      return keys.openClaimOf(self)
          .filter(claim -> !isUpToDate(claim, own, lease))
          .map(claim -> claim.updated(keys.term(), own.replyMillis(), role.waitLeft()))
          .map(claim -> keys.claim(claim, lease));
    }
    long now = clock.now();
    long hold = LeaseTimes.hold(own.leaseMillis(), holder.longestReply(own.replyMillis()));
    OptionalLong wait = holder.waitAfterClaim(keys, own, now);
    if (wait.isEmpty()
        || role.phase() != Phase.STANDBY
        || keys.openClaimOf(self).isPresent()
        || now < Math.max(role.selfSilentAt(), partnersTurnUntil)
        || now - renewalSentAt > hold / 2) {
      return Optional.empty();
    }
    var claim =
        new Claim(
            self,
            ++claimsSent,
            keys.term(),
            own.leaseMillis(),
            hold,
            own.replyMillis(),
            Math.max(wait.getAsLong(), role.waitLeft()),
            false);
    return Optional.of(keys.claim(claim, lease));
  }

  /** Why the server has its role, as long as etcd answers. */
  Reason reason() {
    if (role.phase() == Phase.ACTIVE) {
      return new Reason(Cause.HOLDS_LEASE, "this server holds the lease");
    }
    if (role.phase() == Phase.WAITING) {
      return new Reason(
          Cause.TAKING_OVER,
          "this server has the lease, and waits until the last holder is surely silent");
    }
    if (partnerHolds() && !isClosing()) {
      return new Reason(
          Cause.PARTNER_HOLDS_LEASE,
          "the partner holds the lease, or an earlier run of this server");
    }
    if (isClosing() || keys.openClaimOf(self).isPresent() || clock.now() < partnersTurnUntil) {
      return role.ended();
    }
    if (keys.isTaken()) {
      return new Reason(
          Cause.NO_ETCD,
          "the pair's key `active` in etcd holds a value that this release cannot read;"
              + " delete it if no other server is active");
    }
    return keys.snapshot().cluster().isEmpty()
        ? StatusPublisher.STARTING
        : new Reason(Cause.TAKING_OVER, "no server holds the lease, so this one asks for it");
  }

  /** Also while it may still put back a key that is gone. */
  private boolean partnerHolds() {
    return keys.isTaken()
        ? othersClaim().isPresent()
        : keys.openClaimOf(self).isEmpty() && clock.now() < holder.replaceableAt(keys);
  }

  private boolean isClosing() {
    return role.phase() == Phase.CLOSING || role.phase() == Phase.YIELDING;
  }

  private boolean isHandingOver() {
    return role.ended().cause() == Cause.HANDING_OVER;
  }

  private boolean isInForce(long lease) {
    return keys.activeOf(self)
        .filter(key -> key.lease() == lease && key.value().term() == keys.term())
        .isPresent();
  }

  private boolean isUpToDate(Claim claim, Presence own, long lease) {
    return isInForce(lease)
        && claim.replyMillis() == own.replyMillis()
        && keys.last().map(ParsedKey::revision).equals(keys.active().map(ParsedKey::revision));
  }
}
