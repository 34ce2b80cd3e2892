package io.pcdbridge.redundancy.lease;

/** The times that both servers of a pair keep to, in milliseconds. docs/etcd.md explains them. */
final class LeaseTimes {
  static final long SECOND = 1000;

  /** How often a standby looks at the holder's lease. */
  static final long POLL = 250;

  /** The same, when that lease is about to end. */
  static final long QUICK_POLL = 50;

  /** For clocks that run at different rates, and for bytes that are on their way out. */
  static final long MARGIN = 200;

  /** How long a server that has handed over leaves the lease to its partner. */
  static final long PARTNERS_TURN = 2 * SECOND;

  /** etcd needs up to 2 s to elect a leader. The holder must outlast that, and then renew. */
  static final long ELECTION = 3 * SECOND;

  /** For the successor to open its links and read. */
  private static final long OPENING = 300;

  /** Values are to be back this long after the lease, counted from the holder's failure. */
  private static final long BEYOND_LEASE = 2 * SECOND;

  private LeaseTimes() {}

  static long renewalInterval(long lease) {
    return Math.min(SECOND / 2, lease / 10);
  }

  /**
   * How long the holder goes on after it has sent a renewal: at most until a second before the
   * lease ends. It stops earlier so that the takeover is in time despite slow replies, and if the
   * lease has room for it, despite an election too. These are whole seconds, since etcd tells the
   * standby no fractions.
   */
  static long hold(long lease, long longestReply) {
    long inTime = lease + BEYOND_LEASE - QUICK_POLL - MARGIN - longestReply - OPENING;
    long forReply = Math.max(inTime, ELECTION);
    long forElection = Math.max(inTime - 2 * SECOND, ELECTION + SECOND);
    return Math.min(lease - SECOND, Math.min(forReply, forElection)) / SECOND * SECOND;
  }
}
