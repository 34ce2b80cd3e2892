package io.pcdbridge.mqtt.forward;

import io.pcdbridge.history.DirectoryLock;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.forward.BacklogFiles.Entry;
import io.pcdbridge.mqtt.forward.DiskTask.Contents;
import io.pcdbridge.mqtt.forward.DiskTask.Outcome;
import io.pcdbridge.mqtt.forward.DiskTask.Write;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out {@link DiskTask}s, on a thread that nothing else waits for. A fault of the disk is an
 * outcome like any other, and the next task tries again.
 */
final class BacklogDisk {
  private static final Logger LOG = LoggerFactory.getLogger(BacklogDisk.class);
  private static final int RECORD_CHANGES = 1000;
  private static final int APPEND_BYTES = 1 << 20;

  private final Path directory;
  private final long maxBytes;
  private final Losses losses;
  private @Nullable DirectoryLock lock;
  private @Nullable BacklogFiles files;
  private List<Write> lastWritten = List.of();

  private interface Step {
    void run() throws IOException;
  }

  BacklogDisk(Path directory, long maxBytes, Losses losses) {
    this.directory = directory;
    this.maxBytes = maxBytes;
    this.losses = losses;
  }

  /** Each step is tried even if another fails: a full disk can still be read and emptied. */
  Outcome run(DiskTask task) {
    List<String> failures = new ArrayList<>();
    List<Write> written = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    Contents contents = Contents.UNKNOWN;
    attempt(this::open, failures);
    BacklogFiles open = files;
    if (open != null) {
      attempt(() -> open.confirm(task.confirmed()), failures);
      if (task.savePosition()) {
        // Without it a restart repeats more, but loses nothing.
        attempt(open::savePosition, new ArrayList<>());
      }
      if (lock != null) {
        attempt(() -> write(open, task.writes(), written), failures);
      }
      if (task.read()) {
        attempt(() -> entries.addAll(open.read(task.readFrom())), failures);
      }
      contents =
          new Contents(true, open.startIndex(), open.endIndex(), open.bytes(), open.damagedFiles());
    }
    lastWritten = written;
    return new Outcome(written, entries, contents, failures.isEmpty() ? "" : failures.get(0));
  }

  /** The last task. Its sender may not have seen the outcome of the one before. */
  void close(DiskTask task) {
    Set<PackedChanges> onDisk =
        lastWritten.stream().map(Write::changes).collect(Collectors.toSet());
    List<Write> writes =
        task.writes().stream().filter(write -> !onDisk.contains(write.changes())).toList();
    Outcome outcome = run(new DiskTask(task.confirmed(), true, writes, false, null));
    losses.add(Losses.Cause.NOT_SAVED, count(writes) - count(outcome.written()));
    List<String> failures = new ArrayList<>();
    if (files != null) {
      attempt(files::close, failures);
    }
    attempt(this::unlock, failures);
    failures.forEach(failure -> LOG.warn("{} was not closed: {}", directory, failure));
  }

  private void open() throws IOException {
    if (lock != null && !lock.isInPlace()) {
      unlock();
    }
    if (lock == null) {
      lock = DirectoryLock.take(directory);
    }
    if (files == null) {
      files = new BacklogFiles(directory, maxBytes, losses);
    }
  }

  private void unlock() {
    DirectoryLock held = lock;
    lock = null;
    if (held != null) {
      held.close();
    }
  }

  /** In portions that are small beside the buffer, since a whole file goes when that is full. */
  private void write(BacklogFiles open, List<Write> writes, List<Write> written)
      throws IOException {
    long mostBytes = Math.min(APPEND_BYTES, maxBytes / 8);
    while (written.size() < writes.size()) {
      int end = written.size();
      for (long bytes = 0; end < writes.size() && bytes <= mostBytes; end++) {
        bytes += writes.get(end).changes().weight();
      }
      List<Write> portion = writes.subList(written.size(), end);
      open.append(toRecords(portion));
      written.addAll(portion);
    }
  }

  /** Joins small batches, which compress badly. */
  private static List<ChangeRecord> toRecords(List<Write> writes) {
    List<ChangeRecord> records = new ArrayList<>();
    ChangeRecord last = null;
    for (Write write : writes) {
      List<ValueChange> changes = write.changes().unpack();
      if (last == null
          || last.sentOn() != write.sentOn()
          || last.changes().size() + changes.size() > RECORD_CHANGES) {
        last = new ChangeRecord(write.sentOn(), new ArrayList<>());
        records.add(last);
      }
      last.changes().addAll(changes);
    }
    return records;
  }

  private static long count(List<Write> writes) {
    return writes.stream().mapToLong(write -> write.changes().count()).sum();
  }

  private void attempt(Step step, List<String> failures) {
    try {
      step.run();
    } catch (IOException e) {
      failures.add(PrivateFiles.explain(e));
    } catch (HistoryException e) {
      failures.add(String.valueOf(e.getMessage()));
    } catch (RuntimeException e) {
      LOG.debug("the buffer in {} failed", directory, e);
      failures.add("a fault in pcdbridge: " + e);
    }
  }
}
