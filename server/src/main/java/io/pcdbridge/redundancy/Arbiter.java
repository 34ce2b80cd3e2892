package io.pcdbridge.redundancy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * What etcd does for one pair: leases, and a few keys that change by transactions.
 *
 * <p>No call blocks. Each future completes within a few seconds, on any thread. If it fails, the
 * exception's message gives the cause in words, and the request may still take effect, even later.
 */
public interface Arbiter {
  /** As a key's lease: it has none. As a key's revision: it does not exist. */
  long NONE = 0;

  /** Makes a lease with this id, unless it exists. It may get more seconds than were asked for. */
  CompletableFuture<Void> grant(long lease, long seconds);

  /** Ends a lease, if it exists, and deletes its keys. */
  CompletableFuture<Void> revoke(long lease);

  CompletableFuture<Snapshot> read();

  /** Starts the lease's time anew, and then reads. */
  CompletableFuture<LeaseAnswer> renew(long lease);

  /** Whether a renewal of this lease was given up unanswered, so that TCP may still deliver it. */
  boolean mayBeRenewedLate(long lease);

  /** Asks how much time a lease has left, and then reads. */
  CompletableFuture<LeaseAnswer> inspect(long lease);

  /**
   * Makes the changes if each of these keys has this revision, and reads in either case. It fails
   * if a change names a lease that does not exist.
   */
  CompletableFuture<Snapshot> change(Map<String, Long> revisions, List<KeyWrite> changes);

  List<EndpointHealth> endpoints();

  /**
   * All keys of the pair, as a majority had them at some instant during the call.
   *
   * @param cluster differs if etcd was set up anew
   * @param term Raft's: it grows with each new leader, who starts the time of all leases anew
   * @param revision grows with each change
   */
  record Snapshot(String cluster, long term, long revision, Map<String, Stored> keys) {}

  /** A key's value, the revision at which it was last written, and its lease. */
  record Stored(String value, long revision, long lease) {}

  /** Writes a key, or deletes it if there is no value. */
  record KeyWrite(String key, Optional<String> value, long lease) {
    public static KeyWrite put(String key, String value, long lease) {
      return new KeyWrite(key, Optional.of(value), lease);
    }

    public static KeyWrite delete(String key) {
      return new KeyWrite(key, Optional.empty(), NONE);
    }
  }

  /**
   * What one member said of a lease, and the keys as they were after that.
   *
   * @param grantedSeconds 0 if the lease does not exist
   * @param secondsLeft rounded down
   * @param term that of the leader who answered, or an earlier one
   */
  record LeaseAnswer(long grantedSeconds, long secondsLeft, long term, Snapshot snapshot) {
    /** A leader answers for leases without asking the majority, also one that has been deposed. */
    public boolean isFromLeader() {
      return term == snapshot.term();
    }

    public boolean exists() {
      return grantedSeconds > 0;
    }
  }
}
