package io.pcdbridge.mqtt.forward;

import io.pcdbridge.mqtt.ValueChange;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * The changes that are neither confirmed nor on disk, in their order. All are newer than those on
 * disk.
 */
final class RecentChanges {
  private static final long NOT_SENT = 0;

  /** The changes of one call of {@link #add}. */
  private static final class Batch {
    private final PackedChanges changes;
    private final long addedAt;
    private long sendNumber;

    Batch(PackedChanges changes, long addedAt, long sendNumber) {
      this.changes = changes;
      this.addedAt = addedAt;
      this.sendNumber = sendNumber;
    }
  }

  private final long mostBytes;
  private final Losses losses;
  private final Deque<Batch> batches = new ArrayDeque<>();

  /** How many changes of each send have had to go. They are lost only if it is not confirmed. */
  private final NavigableMap<Long, Long> forgotten = new TreeMap<>();

  private long bytes;
  private long unsent;
  private long removedUpTo;

  RecentChanges(long mostBytes, Losses losses) {
    this.mostBytes = mostBytes;
    this.losses = losses;
  }

  void addUnsent(List<ValueChange> changes, long now) {
    add(changes, now, NOT_SENT);
  }

  /** The number is that of {@link Confirmations}. When the memory is full, the oldest go. */
  void add(List<ValueChange> changes, long now, long sendNumber) {
    var batch = new Batch(PackedChanges.of(changes), now, sendNumber);
    batches.add(batch);
    count(batch, 1);
    while (bytes > mostBytes && batches.size() > 1) {
      Batch oldest = batches.removeFirst();
      count(oldest, -1);
      if (oldest.sendNumber == NOT_SENT) {
        losses.add(Losses.Cause.NO_DISK, oldest.changes.count());
      } else {
        forgotten.merge(oldest.sendNumber, (long) oldest.changes.count(), Long::sum);
      }
    }
  }

  boolean isEmpty() {
    return batches.isEmpty();
  }

  boolean isHalfFull() {
    return bytes > mostBytes / 2;
  }

  long unsent() {
    return unsent;
  }

  /** For how long the oldest unsent change has waited; 0 if there is none. */
  long longestWait(long now) {
    if (unsent > 0) {
      for (Batch batch : batches) {
        if (batch.sendNumber == NOT_SENT) {
          return now - batch.addedAt;
        }
      }
    }
    return 0;
  }

  void removeConfirmed(long sendNumber) {
    if (sendNumber > removedUpTo) {
      removedUpTo = sendNumber;
      forgotten.headMap(sendNumber, true).clear();
      Predicate<Batch> confirmed =
          batch -> batch.sendNumber != NOT_SENT && batch.sendNumber <= sendNumber;
      while (!batches.isEmpty() && confirmed.test(batches.getFirst())) {
        count(batches.removeFirst(), -1);
      }
      // Live changes may have overtaken others. Without this, a broken disk would keep them here.
      if (unsent > 0) {
        remove(confirmed);
      }
    }
  }

  /** The connection has ended, so whatever it has not confirmed must be sent again. */
  void markAllUnsent() {
    removedUpTo = 0;
    forgotten.values().forEach(changes -> losses.add(Losses.Cause.NO_DISK, changes));
    forgotten.clear();
    for (Batch batch : batches) {
      renumber(batch, NOT_SENT);
    }
  }

  /**
   * Gives the oldest unsent batches to the sender, which returns the number of its send: as many as
   * fit into {@code most} changes, and at least one.
   */
  void sendOldest(int most, ToLongFunction<List<ValueChange>> sender) {
    List<Batch> taken = new ArrayList<>();
    List<ValueChange> changes = new ArrayList<>();
    for (Batch batch : batches) {
      if (batch.sendNumber == NOT_SENT) {
        if (!changes.isEmpty() && changes.size() + batch.changes.count() > most) {
          break;
        }
        taken.add(batch);
        changes.addAll(batch.changes.unpack());
      }
    }
    long number = sender.applyAsLong(changes);
    taken.forEach(batch -> renumber(batch, number));
  }

  /** All batches, for the disk. They stay here until {@link #removeWritten}. */
  List<DiskTask.Write> toWrite(long connectionId) {
    List<DiskTask.Write> writes = new ArrayList<>();
    for (Batch batch : batches) {
      writes.add(
          new DiskTask.Write(
              batch.changes, batch.sendNumber == NOT_SENT ? ChangeRecord.UNSENT : connectionId));
    }
    return writes;
  }

  /** Removes those that the disk has taken. */
  void removeWritten(List<DiskTask.Write> written) {
    Set<PackedChanges> onDisk =
        written.stream().map(DiskTask.Write::changes).collect(Collectors.toSet());
    remove(batch -> onDisk.contains(batch.changes));
  }

  private void remove(Predicate<Batch> which) {
    batches.stream().filter(which).forEach(batch -> count(batch, -1));
    batches.removeIf(which);
  }

  private void renumber(Batch batch, long sendNumber) {
    count(batch, -1);
    batch.sendNumber = sendNumber;
    count(batch, 1);
  }

  private void count(Batch batch, int sign) {
    bytes += (long) sign * batch.changes.weight();
    unsent += batch.sendNumber == NOT_SENT ? (long) sign * batch.changes.count() : 0;
  }
}
