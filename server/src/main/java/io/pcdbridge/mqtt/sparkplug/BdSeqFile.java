package io.pcdbridge.mqtt.sparkplug;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The number that ties a death to its birth. It goes on across restarts, or the late will of a
 * killed server would be taken for the death of the new one.
 */
final class BdSeqFile {
  private static final Logger LOG = LoggerFactory.getLogger(BdSeqFile.class);
  private static final int NONE = -1;

  private final Path file;
  private int last;
  private boolean warned;

  BdSeqFile(Path file) {
    this.file = file;
    last = read();
  }

  /** It is on the disk before it is used. Without a disk, the node still connects. */
  int next() {
    last = (last + 1) % 256;
    try {
      PrivateFiles.write(file, (last + "\n").getBytes(US_ASCII));
      warned = false;
    } catch (IOException e) {
      if (!warned) {
        LOG.warn(
            "Sparkplug's bdSeq cannot be kept for the next start: {}", PrivateFiles.explain(e));
      }
      warned = true;
    }
    return last;
  }

  private int read() {
    if (!Files.exists(file)) {
      return NONE;
    }
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(16), US_ASCII).strip();
      if (text.matches("\\d{1,3}") && Integer.parseInt(text) < 256) {
        return Integer.parseInt(text);
      }
      LOG.warn("{} holds no number from 0 to 255, so Sparkplug's bdSeq starts at 0", file);
    } catch (IOException e) {
      LOG.warn("Sparkplug's bdSeq starts at 0: {}", PrivateFiles.explain(e));
    }
    return NONE;
  }
}
