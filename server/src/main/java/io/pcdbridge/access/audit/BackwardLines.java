package io.pcdbridge.access.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** The lines of a file, from a position back to its start. */
final class BackwardLines {
  /** More than the longest line that the audit log writes. A longer one comes in pieces. */
  private static final int WINDOW = 256 * 1024;

  private final FileChannel file;
  private final byte[] window = new byte[WINDOW];
  private long windowStart;

  /** How many bytes at the start of the window have not been given out. */
  private int unread;

  BackwardLines(FileChannel file, long end) {
    this.file = file;
    windowStart = end;
  }

  /** Where the line that was given last begins. */
  long position() {
    return windowStart + unread;
  }

  /** Without its line break. Null at the start of the file. */
  @Nullable String previous() throws IOException {
    if (position() == 0) {
      return null;
    }
    int start = startOfLine();
    if (start == 0 && windowStart > 0) {
      fill();
      start = startOfLine();
    }
    String line = new String(window, start, unread - start, UTF_8);
    unread = start;
    // A power cut can leave zeros, and an editor a byte order mark.
    return line.replace("\uFEFF{", "{").trim();
  }

  private int startOfLine() {
    int start = Math.max(0, unread - 1);
    while (start > 0 && window[start - 1] != '\n') {
      start--;
    }
    return start;
  }

  private void fill() throws IOException {
    long end = position();
    windowStart = Math.max(0, end - WINDOW);
    unread = (int) (end - windowStart);
    ByteBuffer into = ByteBuffer.wrap(window, 0, unread);
    while (into.hasRemaining()) {
      if (file.read(into, windowStart + into.position()) < 0) {
        throw new IOException("a file of the audit log was shortened while it was read");
      }
    }
  }
}
