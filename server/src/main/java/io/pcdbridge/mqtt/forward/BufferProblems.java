package io.pcdbridge.mqtt.forward;

import io.pcdbridge.host.Problems;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The lasting faults of one broker's buffer, on the status page. Each is logged when it begins. */
final class BufferProblems {
  private static final Logger LOG = LoggerFactory.getLogger(BufferProblems.class);

  private enum Kind {
    FAILED,
    SLOW,
    FULL,
    DAMAGED
  }

  private record Reporter(BufferProblems owner, Kind kind) {}

  private final String broker;
  private final Path directory;
  private final Problems problems;
  private final Map<Kind, String> shown = new EnumMap<>(Kind.class);

  BufferProblems(String broker, Path directory, Problems problems) {
    this.broker = broker;
    this.directory = directory;
    this.problems = problems;
  }

  /** An empty cause withdraws it. */
  void failed(String cause) {
    show(
        Kind.FAILED,
        cause.isEmpty()
            ? ""
            : "its buffer in %s cannot be used, so changes can wait only in memory: %s"
                .formatted(directory, cause));
  }

  void slow(boolean slow) {
    show(
        Kind.SLOW,
        slow
            ? "the disk of " + directory + " is too slow, so changes can wait only in memory"
            : "");
  }

  void full(boolean full) {
    show(Kind.FULL, full ? "its buffer is full, and the oldest changes are being lost" : "");
  }

  void damaged(List<Path> copies) {
    String others = copies.size() > 1 ? " (and " + (copies.size() - 1) + " more)" : "";
    show(
        Kind.DAMAGED,
        copies.isEmpty()
            ? ""
            : "%s%s was cut off or damaged, and some of its changes cannot be sent; remove it to end this message"
                .formatted(copies.get(copies.size() - 1), others));
  }

  /** Whether one is shown whose end only a new look at the disk can tell. */
  boolean needAnotherLook() {
    return shown.containsKey(Kind.FAILED) || shown.containsKey(Kind.DAMAGED);
  }

  void withdrawAll() {
    Set.copyOf(shown.keySet()).forEach(kind -> show(kind, ""));
  }

  private void show(Kind kind, String words) {
    if (words.isEmpty()) {
      if (shown.remove(kind) != null) {
        problems.clear(new Reporter(this, kind));
      }
      return;
    }
    String before = shown.put(kind, words);
    if (!words.equals(before)) {
      problems.report(new Reporter(this, kind), "mqtt " + broker + ": " + words);
      // A failure names another temporary file at each try, and Losses logs a full buffer.
      if (kind == Kind.DAMAGED || (before == null && kind != Kind.FULL)) {
        LOG.warn("mqtt {}: {}", broker, words);
      }
    }
  }
}
