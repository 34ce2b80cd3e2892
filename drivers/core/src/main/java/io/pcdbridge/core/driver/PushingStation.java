package io.pcdbridge.core.driver;

import java.util.Optional;

/**
 * A device that sends by itself, and cannot be asked. Its protocol has a {@link Framer}, its areas
 * are not writable, and the telegrams of its methods expect no reply.
 */
public non-sealed interface PushingStation extends Station {
  /**
   * What a whole frame says, or nothing if it is another station's. Frames from other senders than
   * the device's {@code sender} do not get here.
   */
  Optional<Push> receive(byte[] frame);

  /** Whether one frame could be taken by both. Such devices need different senders. */
  default boolean overlaps(PushingStation other) {
    return label().equals(other.label());
  }
}
