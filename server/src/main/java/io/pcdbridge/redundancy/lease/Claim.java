package io.pcdbridge.redundancy.lease;

/**
 * The value of the keys {@code active} and {@code last}. Servers of other releases read it as JSON,
 * so its fields keep their names and meanings.
 *
 * @param server the id of one run of a server
 * @param number counts that run's claims
 * @param term the holder counts only renewals that etcd has confirmed in this Raft term
 * @param holdMillis the holder stops for good this long after it sent its last counted renewal
 * @param waitMillis for this long after the value was written, an earlier holder may still send
 * @param released the holder has closed its links
 */
record Claim(
    String server,
    long number,
    long term,
    long leaseMillis,
    long holdMillis,
    long replyMillis,
    long waitMillis,
    boolean released) {

  Claim updated(long newTerm, long newReply, long newWait) {
    return new Claim(server, number, newTerm, leaseMillis, holdMillis, newReply, newWait, false);
  }

  Claim asReleased(long newWait) {
    return new Claim(server, number, term, leaseMillis, holdMillis, replyMillis, newWait, true);
  }
}
