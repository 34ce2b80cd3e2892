package io.pcdbridge.mqtt.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.buffer.DiskQueue;
import io.pcdbridge.buffer.WaitingFile;
import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The changes that wait on disk for one broker, oldest first. Reading removes nothing: a change
 * leaves when it is {@linkplain #confirm confirmed}, or when the buffer is full. For one thread,
 * which may block.
 */
final class BacklogFiles implements AutoCloseable {
  private static final int READ_BYTES = 1 << 15;
  private static final int READ_CHANGES = 4000;

  /**
   * A place between two records.
   *
   * @param index how many changes lie before it, counted since the files were opened
   */
  record Position(Path file, long offset, long index) {}

  /** A record and the place after it. One without changes only passes over damage. */
  record Entry(ChangeRecord record, Position end) {}

  private record Range(long first, long end) {}

  private final Path positionFile;
  private final long maxBytes;
  private final Losses losses;
  private final DiskQueue queue;
  private final Map<Path, Range> indexes = new HashMap<>();
  private Position start;
  private long end;
  private long damageCountedUntil;

  /** Reads all files once, to count their changes and to find damage. */
  BacklogFiles(Path directory, long maxBytes, Losses losses) throws IOException {
    this.maxBytes = maxBytes;
    this.losses = losses;
    positionFile = directory.resolve("position");
    queue = new DiskQueue(directory, ChangeRecord.TITLE);
    start = new Position(directory, 0, 0);
    String saved = Files.exists(positionFile) ? Files.readString(positionFile, ISO_8859_1) : "";
    for (var file = queue.oldest(); file.isPresent(); file = queue.after(file.get())) {
      count(file.get(), saved);
    }
  }

  /** The index of the oldest change that waits. */
  long startIndex() {
    return start.index();
  }

  long endIndex() {
    return end;
  }

  long bytes() {
    return queue.bytes();
  }

  List<Path> damagedFiles() {
    return queue.damagedFiles();
  }

  /** Returns once they are on the disk. The oldest files go if there is no room. */
  void append(List<ChangeRecord> records) throws IOException {
    List<byte[]> contents = new ArrayList<>();
    for (ChangeRecord record : records) {
      contents.add(record.toBytes());
    }
    long size = contents.stream().mapToLong(WaitingFile::sizeOf).sum();
    if (queue.needsNewFile(maxBytes)) {
      try {
        queue.startFile(List.of());
      } finally {
        // It can also fail after the file has appeared.
        queue.newest().ifPresent(file -> indexes.putIfAbsent(file.path(), new Range(end, end)));
      }
    }
    WaitingFile newest = queue.newest().orElseThrow();
    long first = range(newest).first();
    while (queue.bytes() + size > maxBytes && queue.fileCount() > 1) {
      dropOldest();
    }
    queue.append(contents);
    end += contents.stream().mapToLong(ChangeRecord::countIn).sum();
    indexes.put(newest.path(), new Range(first, end));
  }

  /**
   * Some records, and at least one unless the place is the end.
   *
   * @param from null for the oldest that waits
   */
  List<Entry> read(@Nullable Position from) throws IOException {
    Position at = from == null || from.index() < start.index() ? start : from;
    Optional<WaitingFile> found = queue.atOrAfter(at.file());
    while (found.isPresent() && range(found.get()).end() <= at.index()) {
      found = queue.after(found.get());
    }
    if (found.isEmpty()) {
      return List.of(nothingUntil(at));
    }
    WaitingFile file = found.get();
    boolean continued = file.path().equals(at.file());
    return read(file, continued ? at : new Position(file.path(), 0, range(file).first()));
  }

  /** All before this place has arrived. Files that hold nothing else are removed. */
  void confirm(@Nullable Position arrived) throws IOException {
    if (arrived != null && arrived.index() > start.index()) {
      start = arrived;
    }
    for (var oldest = queue.oldest();
        oldest.isPresent() && range(oldest.get()).end() <= start.index();
        oldest = queue.oldest()) {
      remove(oldest.get());
      if (queue.fileCount() == 0) {
        Files.deleteIfExists(positionFile);
      }
    }
  }

  /** Notes how much of the oldest file has arrived, so that the next run need not send it again. */
  void savePosition() throws IOException {
    if (start.offset() > 0 && indexes.containsKey(start.file())) {
      PrivateFiles.write(positionFile, text(start).getBytes(ISO_8859_1));
    }
  }

  @Override
  public void close() throws IOException {
    queue.close();
  }

  /** A saved position counts only if a record ends exactly there. */
  private void count(WaitingFile file, String savedPosition) throws IOException {
    long first = end;
    long offset = 0;
    do {
      WaitingFile.Part part = file.read(offset, 1 << 20);
      offset = startOf(part);
      for (byte[] content : part.records()) {
        offset += WaitingFile.sizeOf(content);
        end += ChangeRecord.countIn(content);
        var after = new Position(file.path(), offset, end);
        if (savedPosition.startsWith(file.name()) && savedPosition.equals(text(after))) {
          start = after;
        }
      }
      offset = passDamage(file, part);
    } while (offset < file.length());
    indexes.put(file.path(), new Range(first, end));
  }

  private List<Entry> read(WaitingFile file, Position from) throws IOException {
    List<Entry> entries = new ArrayList<>();
    WaitingFile.Part part = file.read(from.offset(), READ_BYTES);
    long offset = startOf(part);
    long index = from.index();
    for (byte[] content : part.records()) {
      offset += WaitingFile.sizeOf(content);
      index += ChangeRecord.countIn(content);
      entries.add(decode(file, content, new Position(file.path(), offset, index)));
      if (index - from.index() >= READ_CHANGES) {
        return entries;
      }
    }
    offset = passDamage(file, part);
    if (offset >= file.length()) {
      // The file may have been damaged or removed since its changes were counted.
      countDamage(range(file).end() - index, range(file).end());
      index = range(file).end();
    }
    entries.add(nothingUntil(new Position(file.path(), offset, index)));
    return entries;
  }

  private Entry decode(WaitingFile file, byte[] content, Position after) throws IOException {
    try {
      return new Entry(ChangeRecord.fromBytes(content), after);
    } catch (IOException unreadable) {
      queue.setAside(file);
      countDamage(ChangeRecord.countIn(content), after.index());
      return nothingUntil(after);
    }
  }

  /** Returns where reading goes on after the part. */
  private long passDamage(WaitingFile file, WaitingFile.Part part) throws IOException {
    if (part.ending() == WaitingFile.Ending.SOUND) {
      return part.end();
    }
    queue.setAside(file);
    return file.findRecordAfter(part.end());
  }

  /** After a second outage, the same damage is read again. */
  private void countDamage(long changes, long until) {
    if (until > damageCountedUntil) {
      damageCountedUntil = until;
      losses.add(Losses.Cause.DAMAGE, changes);
    }
  }

  private void dropOldest() throws IOException {
    WaitingFile oldest = queue.oldest().orElseThrow();
    long after = range(oldest).end();
    remove(oldest);
    if (after > start.index()) {
      losses.add(Losses.Cause.FULL_BUFFER, after - start.index());
      start = new Position(oldest.path(), oldest.length(), after);
    }
  }

  private void remove(WaitingFile file) throws IOException {
    queue.remove(file);
    indexes.remove(file.path());
  }

  private Range range(WaitingFile file) {
    return Objects.requireNonNull(indexes.get(file.path()));
  }

  private static long startOf(WaitingFile.Part part) {
    return part.end() - part.records().stream().mapToLong(WaitingFile::sizeOf).sum();
  }

  private static Entry nothingUntil(Position position) {
    return new Entry(new ChangeRecord(ChangeRecord.UNSENT, List.of()), position);
  }

  private static String text(Position position) {
    return position.file().getFileName() + " " + position.offset() + "\n";
  }
}
