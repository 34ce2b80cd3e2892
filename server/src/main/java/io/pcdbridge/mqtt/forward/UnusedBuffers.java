package io.pcdbridge.mqtt.forward;

import io.pcdbridge.buffer.DiskQueue;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.host.Problems;
import io.pcdbridge.settings.MqttSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Names the changes that wait for a broker which has been removed or renamed, or has lost its
 * {@code buffer}. They are neither sent nor deleted: only the user knows whom they were for.
 */
public final class UnusedBuffers {
  private static final Logger LOG = LoggerFactory.getLogger(UnusedBuffers.class);

  private UnusedBuffers() {}

  /**
   * Replaces the last report. Call it after the brokers that are gone have been closed.
   *
   * @param parent holds each broker's {@link MqttSettings#directory}
   */
  public static void report(Path parent, List<MqttSettings> brokers, Problems problems) {
    reportAllBut(
        parent,
        brokers.stream()
            .filter(broker -> broker.bufferBytes() > 0)
            .map(MqttSettings::directory)
            .toList(),
        problems);
  }

  static void reportAllBut(Path parent, List<Path> inUse, Problems problems) {
    List<String> unused = new ArrayList<>();
    if (Files.isDirectory(parent)) {
      try (Stream<Path> directories = Files.list(parent)) {
        for (Path directory : directories.sorted().toList()) {
          if (!isAmong(directory, inUse) && holdsChanges(DiskForwarder.directoryIn(directory))) {
            unused.add(directory.toString());
          }
        }
      } catch (IOException e) {
        LOG.warn("the buffers of former brokers cannot be listed: {}", PrivateFiles.explain(e));
      }
    }
    if (unused.isEmpty()) {
      problems.clear(UnusedBuffers.class);
      return;
    }
    String words =
        "changes wait in %s, but no broker of that name has a `buffer`; give a broker that name to send them, or remove the directory"
            .formatted(String.join(" and ", unused));
    LOG.warn("{}", words);
    problems.report(UnusedBuffers.class, words);
  }

  /** Some file systems ignore the letter case. */
  private static boolean isAmong(Path directory, List<Path> others) throws IOException {
    for (Path other : others) {
      if (Files.exists(other) && Files.isSameFile(directory, other)) {
        return true;
      }
    }
    return false;
  }

  private static boolean holdsChanges(Path directory) throws IOException {
    if (!Files.isDirectory(directory)) {
      return false;
    }
    try (var queue = new DiskQueue(directory, ChangeRecord.TITLE)) {
      return queue.fileCount() > 0;
    }
  }
}
