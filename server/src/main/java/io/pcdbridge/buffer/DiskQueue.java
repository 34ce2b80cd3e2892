package io.pcdbridge.buffer;

import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A directory of {@link WaitingFile}s. Records are added to the newest file, and leave with their
 * whole file, so no byte is written twice. Its user decides what happens when it is full, and notes
 * how far it has come.
 *
 * <p>One thread adds. Another may read, and remove any file but the newest.
 */
public final class DiskQueue implements AutoCloseable {
  private static final Pattern NAME = Pattern.compile("(\\d{12})-[-0-9a-f]{36}\\.waiting");
  private static final String DAMAGED = ".damaged";
  private static final int FILE_BYTES = 1 << 20;

  private final Path directory;
  private final FileTitle title;
  private final ConcurrentNavigableMap<Path, Long> lengths = new ConcurrentSkipListMap<>();
  private final List<Path> damaged = new CopyOnWriteArrayList<>();
  private long nextNumber;
  private @Nullable FileChannel newest;
  private long bytesInNewest;

  /** Finds the files of an earlier run, and changes nothing. Those files take no more records. */
  public DiskQueue(Path directory, FileTitle title) throws IOException {
    this.directory = directory;
    this.title = title;
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.sorted().toList()) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (name.matches()) {
          lengths.put(file, Files.size(file));
          nextNumber = Long.parseLong(name.group(1)) + 1;
        } else if (file.toString().endsWith(DAMAGED)) {
          damaged.add(file);
        }
      }
    }
  }

  /** Whether {@link #startFile} is due before the next record, in a queue of that size. */
  public boolean needsNewFile(long maxBytes) {
    // Someone may have emptied the directory, and writes to the open file would then be lost.
    return newest == null
        || Files.notExists(lengths.lastKey())
        || bytesInNewest > Math.min(FILE_BYTES, maxBytes / 8);
  }

  /**
   * The file appears with its first records, or not at all. Its name is unique everywhere, so a
   * receiver can note by name how far it has come.
   */
  public void startFile(List<byte[]> firstRecords) throws IOException {
    close();
    byte[] start = join(title.toBytes(), firstRecords);
    Path path =
        directory.resolve(
            String.format(Locale.ROOT, "%012d-%s.waiting", nextNumber++, UUID.randomUUID()));
    PrivateFiles.write(path, start);
    lengths.put(path, (long) start.length);
    bytesInNewest = 0;
    newest = PrivateFiles.openToAppend(path);
  }

  /** Returns once the records are on the disk. If it throws, none of them counts. */
  public void append(List<byte[]> records) throws IOException {
    FileChannel out = Objects.requireNonNull(newest, "no file has been started");
    WaitingFile before = file(lengths.lastEntry());
    byte[] bytes = join(new byte[0], records);
    try {
      PrivateFiles.writeAll(out, bytes);
      out.force(true);
    } catch (IOException e) {
      // The records will come again, and must not be there twice.
      try {
        out.truncate(before.length());
      } catch (IOException again) {
        e.addSuppressed(again);
        close();
      }
      throw e;
    }
    bytesInNewest += bytes.length;
    lengths.put(before.path(), before.length() + bytes.length);
  }

  public Optional<WaitingFile> oldest() {
    return Optional.ofNullable(lengths.firstEntry()).map(this::file);
  }

  public Optional<WaitingFile> newest() {
    return Optional.ofNullable(lengths.lastEntry()).map(this::file);
  }

  /** The file with this path as it is now, or the next one if it has been removed. */
  public Optional<WaitingFile> atOrAfter(Path path) {
    return Optional.ofNullable(lengths.ceilingEntry(path)).map(this::file);
  }

  public Optional<WaitingFile> after(WaitingFile file) {
    return Optional.ofNullable(lengths.higherEntry(file.path())).map(this::file);
  }

  /** Only the thread that adds may remove the newest file. */
  public void remove(WaitingFile file) throws IOException {
    if (after(file).isEmpty()) {
      close();
    }
    Files.deleteIfExists(file.path());
    lengths.remove(file.path());
  }

  /** Keeps a copy, since the file itself may still be taking records. */
  public void setAside(WaitingFile file) throws IOException {
    Path copy = directory.resolve(file.name() + DAMAGED);
    if (Files.notExists(copy) && Files.exists(file.path())) {
      try {
        Files.copy(file.path(), copy);
      } catch (IOException noRoom) {
        // A full disk must not stop the deliveries that would empty it.
        Files.deleteIfExists(copy);
        Files.createLink(copy, file.path());
      }
      damaged.add(copy);
    }
  }

  /**
   * The copies that {@link #setAside} has made, also in earlier runs, until someone removes them.
   */
  public List<Path> damagedFiles() {
    damaged.removeIf(Files::notExists);
    return List.copyOf(damaged);
  }

  public int fileCount() {
    return lengths.size();
  }

  public long bytes() {
    return lengths.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The next record then needs a new file. */
  @Override
  public void close() throws IOException {
    FileChannel open = newest;
    newest = null;
    if (open != null) {
      open.close();
    }
  }

  private static byte[] join(byte[] start, List<byte[]> records) {
    ByteBuffer bytes =
        ByteBuffer.allocate(start.length + records.stream().mapToInt(WaitingFile::sizeOf).sum());
    bytes.put(start);
    records.forEach(content -> WaitingFile.putRecord(content, bytes));
    return bytes.array();
  }

  private WaitingFile file(Map.Entry<Path, Long> entry) {
    return new WaitingFile(entry.getKey(), entry.getValue(), title);
  }
}
