package io.pcdbridge.access.audit;

import io.pcdbridge.access.AuditSettings;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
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
      age++;
      try {
        open = FileChannel.open(file);
      } catch (NoSuchFileException movedAway) {
        continue;
      }
      String id = id(open);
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

  /** A file is known by its first line, which holds a time and never changes. */
  private static String id(FileChannel file) throws IOException {
    ByteBuffer start = ByteBuffer.allocate(BYTES_OF_ID);
    file.read(start, 0);
    var sum = new CRC32();
    for (int i = 0; i < start.position() && start.get(i) != '\n'; i++) {
      sum.update(start.get(i));
    }
    return "%08x".formatted(sum.getValue());
  }
}
