package io.pcdbridge.redundancy.lease;

import static io.pcdbridge.redundancy.lease.LeaseTimes.MARGIN;
import static io.pcdbridge.redundancy.lease.LeaseTimes.SECOND;
import static io.pcdbridge.redundancy.lease.LoopClock.LONG_AGO;
import static io.pcdbridge.redundancy.lease.LoopClock.NEVER;

import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.Arbiter.LeaseAnswer;
import io.pcdbridge.redundancy.lease.PairKeys.ParsedKey;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Works out when the holder of the lease is surely silent.
 *
 * <p>That its key is gone proves nothing, since anybody may have deleted it: then a whole lease
 * must pass. Three things are proof, each for one revision of the claim:
 *
 * <ul>
 *   <li>The holder has released it.
 *   <li>etcd's leader has had no renewal for as long as the holder goes on without one.
 *   <li>etcd has had a new leader for that long, and the claim still names the old term. A new
 *       leader prolongs all leases, so this comes seconds before the lease runs down.
 * </ul>
 */
final class HolderWatch {
  private long revision = Arbiter.NONE;
  private long seenAt;
  private boolean late;
  private long stoppedBy = NEVER;
  private long goneSince = NEVER;
  private long longestLease;
  private long longestReply;

  /** Takes in keys that were read no later than now. */
  void saw(PairKeys keys, long now) {
    Optional<ParsedKey<Claim>> newest = keys.newest();
    long newRevision = newest.map(ParsedKey::revision).orElse(Arbiter.NONE);
    if (newRevision != revision) {
      revision = newRevision;
      seenAt = now;
      late = false;
      stoppedBy = NEVER;
      goneSince = NEVER;
    }
    goneSince = keys.isTaken() ? NEVER : Math.min(goneSince, now);
    // Without a claim, data may have been lost, and what was known before still counts.
    newest.ifPresent(
        key -> {
          Claim claim = key.value();
          longestLease = claim.leaseMillis();
          longestReply = claim.replyMillis();
          if (claim.term() < keys.term()) {
            stoppedBy = Math.min(stoppedBy, now + claim.holdMillis());
          }
        });
    for (ParsedKey<Presence> server : keys.servers()) {
      longestLease = Math.max(longestLease, server.value().leaseMillis());
      longestReply = Math.max(longestReply, server.value().replyMillis());
    }
  }

  /** Takes in the answer about a claim's lease, after {@link #saw} has had the answer's keys. */
  void sawLease(ParsedKey<Claim> asked, LeaseAnswer answer, long now) {
    long withoutRenewal = (answer.grantedSeconds() - answer.secondsLeft() - 1) * SECOND;
    long holdLeft = asked.value().holdMillis() - withoutRenewal;
    if (asked.revision() == revision && answer.exists() && answer.isFromLeader()) {
      late = withoutRenewal > 0 && holdLeft <= SECOND;
      stoppedBy = holdLeft <= 0 ? Math.min(stoppedBy, now) : stoppedBy;
    }
  }

  /** Whether the holder has missed renewals, and is about to stop or has stopped. */
  boolean isLate() {
    return late;
  }

  /** After etcd has lost data, the same revision may be another claim. */
  void forgetClaim() {
    revision = Arbiter.NONE;
    stoppedBy = NEVER;
  }

  /** Of either server's plant. */
  long longestReply(long own) {
    return Math.max(own, longestReply);
  }

  /** How long to wait if nothing is known of the last holder. */
  long wholeWait(Presence own) {
    return Math.max(own.leaseMillis(), longestLease) + longestReply(own.replyMillis());
  }

  /** The time from which the holder's claim may be replaced. */
  long replaceableAt(PairKeys keys) {
    if (keys.isTaken()) {
      boolean prolonged =
          keys.active().filter(key -> key.value().term() != keys.term()).isPresent();
      return prolonged ? stoppedBy : NEVER;
    }
    // A holder that still runs puts its key back, and then nothing has changed for the plant.
    return keys.last()
        .map(ParsedKey::value)
        .filter(claim -> !claim.released())
        .map(claim -> Math.min(stoppedBy, goneSince + claim.holdMillis()))
        .orElse(LONG_AGO);
  }

  /** How long to wait after a claim that is made now. Empty if none may be made. */
  OptionalLong waitAfterClaim(PairKeys keys, Presence own, long now) {
    if (now < replaceableAt(keys)) {
      return OptionalLong.empty();
    }
    if (keys.newest().isEmpty()) {
      return OptionalLong.of(wholeWait(own));
    }
    Claim claim = keys.newest().get().value();
    long silentAt = seenAt + claim.waitMillis();
    if (!claim.released()) {
      long proven = stoppedBy + MARGIN + longestReply(own.replyMillis());
      silentAt = Math.max(silentAt, Math.min(proven, goneSince + wholeWait(own)));
    }
    return OptionalLong.of(Math.max(0, silentAt - now));
  }
}
