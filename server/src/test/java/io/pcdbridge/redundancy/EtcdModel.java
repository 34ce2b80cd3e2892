package io.pcdbridge.redundancy;

import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.Arbiter.Stored;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/** The keys and leases of an etcd cluster, on any clock, with the habits of etcd 3.4. */
public final class EtcdModel {
  private static final long SECOND = 1_000_000_000L;
  private static final long SHORTEST_LEASE = 2;

  /** The leader looks for leases that have run down this often. */
  private static final long SWEEP = SECOND / 2;

  private final LongSupplier nanoTime;
  private final Map<String, Stored> keys = new TreeMap<>();
  private final Map<Long, Lease> leases = new HashMap<>();
  private long term = 2;
  private long revision = 1;
  private boolean hasLeader = true;

  private record Lease(long seconds, long endsAt) {}

  /** What a leader says of a lease: 0 and -1 if it does not exist. */
  public record LeaseTime(long granted, long left) {
    static final LeaseTime NOT_FOUND = new LeaseTime(0, -1);
  }

  public EtcdModel(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
  }

  /** False if it exists. */
  public synchronized boolean grant(long id, long seconds) {
    sweep();
    long granted = Math.max(seconds, SHORTEST_LEASE);
    return leases.putIfAbsent(id, new Lease(granted, now() + granted * SECOND)) == null;
  }

  /** False if it does not exist. */
  public synchronized boolean revoke(long id) {
    if (keys.values().removeIf(key -> key.lease() == id)) {
      revision++;
    }
    return leases.remove(id) != null;
  }

  public synchronized LeaseTime renew(long id) {
    sweep();
    Lease lease = leases.get(id);
    if (lease == null || lease.endsAt - now() <= 0) {
      revoke(id);
      return LeaseTime.NOT_FOUND;
    }
    leases.put(id, new Lease(lease.seconds, now() + lease.seconds * SECOND));
    return new LeaseTime(lease.seconds, lease.seconds);
  }

  public synchronized LeaseTime timeToLive(long id) {
    sweep();
    Lease lease = leases.get(id);
    return lease == null
        ? LeaseTime.NOT_FOUND
        : new LeaseTime(lease.seconds, (lease.endsAt - now()) / SECOND);
  }

  public synchronized Snapshot read() {
    sweep();
    return new Snapshot("1", term, revision, Map.copyOf(keys));
  }

  /** Throws an IllegalStateException for a lease that does not exist. */
  public synchronized Snapshot change(Map<String, Long> revisions, List<KeyWrite> writes) {
    sweep();
    if (revisions.entrySet().stream().allMatch(key -> revisionOf(key.getKey()) == key.getValue())) {
      if (writes.stream()
          .anyMatch(write -> write.lease() != 0 && !leases.containsKey(write.lease()))) {
        throw new IllegalStateException("etcdserver: requested lease not found");
      }
      revision++;
      for (KeyWrite write : writes) {
        keys.remove(write.key());
        write
            .value()
            .ifPresent(value -> keys.put(write.key(), new Stored(value, revision, write.lease())));
      }
    }
    return read();
  }

  public synchronized boolean hasLeader() {
    return hasLeader;
  }

  /** Until {@link #electLeader}, no lease ends. */
  public synchronized void loseLeader() {
    sweep();
    hasLeader = false;
  }

  /** A new leader gives each lease its whole time again, and one second more. */
  public synchronized void electLeader() {
    sweep();
    hasLeader = true;
    term++;
    leases.replaceAll((id, old) -> new Lease(old.seconds, now() + (old.seconds + 1) * SECOND));
  }

  /** As an admin would by hand. */
  public synchronized void delete(String key) {
    change(Map.of(), List.of(KeyWrite.delete(key)));
  }

  /** As if the cluster were set up anew, with the same names. */
  public synchronized void loseData() {
    keys.clear();
    leases.clear();
    revision = 1;
    term = 2;
  }

  private long revisionOf(String key) {
    return keys.containsKey(key) ? keys.get(key).revision() : Arbiter.NONE;
  }

  private void sweep() {
    long lastSweep = now() - Math.floorMod(now(), SWEEP);
    Map.copyOf(leases)
        .forEach(
            (id, lease) -> {
              if (hasLeader && lease.endsAt - lastSweep <= 0) {
                revoke(id);
              }
            });
  }

  private long now() {
    return nanoTime.getAsLong();
  }
}
