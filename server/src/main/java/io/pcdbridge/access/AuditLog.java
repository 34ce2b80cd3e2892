package io.pcdbridge.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.text.JsonLine;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One line of JSON for each write and call. The file is opened for each request, so it needs no
 * closing, and may be moved away at any time.
 */
public final class AuditLog {
  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
  private static final int LONGEST_TEXT = 4096;
  private static final int BATCH_BYTES = 64 * 1024;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  public record Event(String action, String node, String value, String result) {}

  private final AuditSettings settings;
  private boolean failing;

  /** Fails if the file cannot be written. */
  public AuditLog(AuditSettings settings) throws IOException {
    this.settings = settings;
    PrivateFiles.createDirectory(requireNonNull(settings.file().toAbsolutePath().getParent()));
    endTornLine();
  }

  public AuditSettings settings() {
    return settings;
  }

  /** The lines have been handed to the operating system when this returns. */
  public void record(String user, String address, List<Event> events) {
    String time = TIME.format(Instant.now());
    var lines = new StringBuilder();
    for (Event event : events) {
      if (lines.length() > BATCH_BYTES) {
        append(lines.toString());
        lines.setLength(0);
      }
      JsonLine line =
          new JsonLine()
              .with("time", time)
              .with("user", shorten(user))
              .with("address", shorten(address))
              .with("action", event.action)
              .with("node", shorten(event.node))
              .with("value", shorten(event.value))
              .with("result", event.result);
      lines.append(line).append('\n');
    }
    append(lines.toString());
  }

  private static String shorten(String text) {
    return SafeText.shorten(text, LONGEST_TEXT);
  }

  /** Operators must be able to control the plant when the disk is full, so writes go on. */
  private synchronized void append(String lines) {
    byte[] bytes = lines.getBytes(UTF_8);
    try {
      if (failing) {
        endTornLine();
      }
      long size = settings.file().toFile().length();
      if (size > 0 && size + bytes.length > settings.megabytes() * 1_000_000L) {
        rotate();
      }
      try (FileChannel out = PrivateFiles.openToAppend(settings.file())) {
        PrivateFiles.writeAll(out, bytes);
      }
      if (failing) {
        LOG.info("the audit log is being written again");
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.error(
            "writes and calls go unrecorded until the audit log can be written: {}",
            PrivateFiles.explain(e));
      }
      failing = true;
    }
  }

  /** A power cut or a full disk can leave half a line, which would spoil the next. */
  private void endTornLine() throws IOException {
    try (FileChannel out = PrivateFiles.openToAppend(settings.file());
        FileChannel in = FileChannel.open(settings.file())) {
      ByteBuffer last = ByteBuffer.allocate(1);
      if (in.size() > 0 && in.read(last, in.size() - 1) == 1 && last.get(0) != '\n') {
        PrivateFiles.writeAll(out, new byte[] {'\n'});
      }
    }
  }

  private void rotate() throws IOException {
    for (int age = settings.files() - 1; age > 0; age--) {
      if (Files.exists(aged(age - 1))) {
        Files.move(aged(age - 1), aged(age), StandardCopyOption.REPLACE_EXISTING);
      }
    }
  }

  private Path aged(int age) {
    Path file = settings.file();
    return age == 0 ? file : file.resolveSibling(file.getFileName() + "." + age);
  }
}
