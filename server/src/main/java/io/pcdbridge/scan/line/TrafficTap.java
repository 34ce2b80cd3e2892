package io.pcdbridge.scan.line;

import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.traffic.FaultKind;
import java.util.function.Supplier;

/**
 * Is shown a line's bytes and faults, on the channel's loop. A meaning may be asked for much later
 * and on another thread, so it may use nothing that changes. A device is given by its name, which
 * is empty for the channel itself.
 */
public interface TrafficTap {
  void passed(Trace.Kind kind, byte[] source, int from, int length, Supplier<String> meaning);

  /**
   * More dropped bytes, after others that came in place of the same reply.
   *
   * @param cause why these were dropped
   * @param causeOfAll the most telling cause so far
   */
  void droppedMore(byte[] source, int from, int length, String cause, String causeOfAll);

  void fault(FaultKind kind, String device, String cause);

  /** The device has answered or refused a request. */
  void heard(String device);

  default void passed(Trace.Kind kind, byte[] bytes, Supplier<String> meaning) {
    passed(kind, bytes, 0, bytes.length, meaning);
  }
}
