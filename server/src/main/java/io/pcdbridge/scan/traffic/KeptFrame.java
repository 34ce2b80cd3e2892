package io.pcdbridge.scan.traffic;

import io.pcdbridge.scan.Trace;
import java.util.function.Supplier;

/**
 * A frame from before a fault.
 *
 * @param length on the line, which is more than that of {@code bytes} if only its start is kept
 * @param explanation holds the request of that time, so a reload does not change what it says
 */
public record KeptFrame(
    long epochMillis, Trace.Kind kind, byte[] bytes, int length, Supplier<String> explanation) {
  public String meaning() {
    try {
      return explanation.get();
    } catch (RuntimeException | LinkageError e) {
      return "driver fault: " + e;
    }
  }
}
