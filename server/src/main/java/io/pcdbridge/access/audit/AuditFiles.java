package io.pcdbridge.access.audit;

import io.pcdbridge.access.AuditSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The files of the audit log, one at a time and newest first. A rotation moves them the way that
 * this goes, so it may bring one up twice, but hides none.
 */
final class AuditFiles implements Closeable {
  /** With the name that it has, whatever a rotation calls it. */
  record Opened(String id, FileChannel channel) {}

  private static final int BYTES_OF_ID = 512;

  private final AuditSettings settings;
  private final Set<String> seen = new HashSet<>();
  private int age;
  private @Nullable FileChannel open;

  AuditFiles(AuditSettings settings) {
    this.settings = settings;
  }

  /** Closes the one before. Null after the oldest. */
  @Nullable Opened next() throws IOException {
    while (age < settings.files()) {
      close();
      Path newest = settings.file();
      Path file = age == 0 ? newest : newest.resolveSibling(newest.getFileName() + "." + age);
      String key;
      try {
        key = fileKey(file);
        open = FileChannel.open(file);
        if (!key.equals(fileKey(file))) {
          // A rotation came in between, so this place is tried again.
          continue;
        }
      } catch (NoSuchFileException movedAway) {
        age++;
        continue;
      }
      age++;
      String id = id(open, key);
      if (open.size() > 0 && seen.add(id)) {
        return new Opened(id, open);
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    if (open != null) {
      open.close();
      open = null;
    }
  }

  /** The inode, on a system that has them. */
  private static String fileKey(Path file) throws IOException {
    return String.valueOf(Files.readAttributes(file, BasicFileAttributes.class).fileKey());
  }

  /** An inode is used again, and one large request can give two files the same first line. */
  private static String id(FileChannel file, String key) throws IOException {
    ByteBuffer start = ByteBuffer.allocate(BYTES_OF_ID);
    file.read(start, 0);
    var sum = new CRC32();
    sum.update(key.getBytes(StandardCharsets.UTF_8));
    for (int i = 0; i < start.position() && start.get(i) != '\n'; i++) {
      sum.update(start.get(i));
    }
    return "%08x".formatted(sum.getValue());
  }
}
