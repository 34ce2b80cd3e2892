package io.pcdbridge.plant;

import java.nio.file.Path;

/**
 * Where a channel's traffic is recorded.
 *
 * @param maxBytes of the file and its predecessor together
 */
public record CaptureSettings(Path file, long maxBytes) {
  public static final String SUFFIX = ".pcap";

  /** The file that holds the traffic before that in {@link #file}. */
  public Path previous() {
    return marked(".previous");
  }

  /** The same in files of its own, which leave the plant's recording alone. */
  CaptureSettings simulated() {
    return new CaptureSettings(marked(".simulated"), maxBytes);
  }

  private Path marked(String mark) {
    String name = file.getFileName().toString();
    return file.resolveSibling(name.substring(0, name.length() - SUFFIX.length()) + mark + SUFFIX);
  }
}
