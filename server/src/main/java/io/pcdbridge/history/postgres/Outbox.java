package io.pcdbridge.history.postgres;

import io.pcdbridge.buffer.DiskQueue;
import io.pcdbridge.buffer.FileTitle;
import io.pcdbridge.buffer.WaitingFile;
import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The queue in which batches wait for the database. One thread adds, and another takes away. The
 * newest file stays even when it has been delivered: after a crash it tells which tags need a mark,
 * also while the database is away.
 */
final class Outbox implements AutoCloseable {
  private static final FileTitle TITLE = new FileTitle("history", 1);
  private static final int REPLAY_BYTES = 1 << 16;

  /**
   * Some of a file's batches.
   *
   * @param next where the following ones start; the file's length if there are none
   * @param damaged whether what follows cannot be read
   */
  record Part(List<Rows> batches, long next, boolean damaged) {}

  private final DiskQueue queue;
  private final Set<String> tagsWithValue = new HashSet<>();
  private volatile long recordedUntil;
  private long period = HistoryBatch.NO_PERIOD;

  Outbox(Path directory) throws IOException {
    PrivateFiles.createDirectory(directory);
    queue = new DiskQueue(directory, TITLE);
    Optional<WaitingFile> newest = queue.newest();
    if (newest.isPresent()) {
      replay(newest.get());
    }
  }

  /** A record that a crash cut off had not counted as stored, so it is no damage. */
  static Part read(WaitingFile file, long from, int mostBytes) throws IOException {
    WaitingFile.Part part = file.read(from, mostBytes);
    List<Rows> batches = new ArrayList<>();
    for (byte[] record : part.records()) {
      batches.add(Rows.fromBytes(record));
    }
    return new Part(
        batches,
        part.ending() == WaitingFile.Ending.SOUND ? part.end() : file.length(),
        part.ending() == WaitingFile.Ending.DAMAGED);
  }

  /** Returns once the rows are on the disk. If it throws, they do not count. */
  void add(Rows rows, long maxBytes) throws IOException {
    byte[] record = rows.toBytes();
    if (queue.needsNewFile(maxBytes)) {
      queue.startFile(
          List.of(new Rows(List.of(), List.of(), recordedUntil, tagsWithValue, period).toBytes()));
    }
    // With one file, nothing can be delivered that would make room.
    if (bytes() + WaitingFile.sizeOf(record) > maxBytes && queue.fileCount() > 1) {
      throw new IOException(
          "the samples that wait for the database have filled `history.max-size`; bring it back, or raise that");
    }
    queue.append(List.of(record));
    note(rows);
  }

  Optional<WaitingFile> oldest() {
    return queue.oldest();
  }

  /**
   * Removes a file that has been delivered as far as it is described, unless it is the newest.
   * Returns whether more is waiting.
   */
  boolean release(WaitingFile file) throws IOException {
    // In this order: a file that has a successor grows no more.
    boolean isNewest = queue.after(file).isEmpty();
    if (!queue.oldest().equals(Optional.of(file))) {
      return true;
    }
    if (!isNewest) {
      queue.remove(file);
    }
    return !isNewest;
  }

  void noteDamage(WaitingFile file) throws IOException {
    queue.setAside(file);
  }

  List<Path> damagedFiles() {
    return queue.damagedFiles();
  }

  Set<String> tagsWithValue() {
    return Set.copyOf(tagsWithValue);
  }

  long recordedUntil() {
    return recordedUntil;
  }

  long bytes() {
    return queue.bytes();
  }

  @Override
  public void close() throws IOException {
    queue.close();
  }

  private void replay(WaitingFile file) throws IOException {
    for (long at = 0; at < file.length(); ) {
      Part part = read(file, at, REPLAY_BYTES);
      part.batches().forEach(this::note);
      at = part.next();
    }
  }

  private void note(Rows rows) {
    rows.update(tagsWithValue);
    recordedUntil = rows.recordedUntil();
    period = rows.period();
  }
}
