package io.pcdbridge.plant;

import io.pcdbridge.core.link.Sender;
import java.time.Duration;
import java.util.Optional;

/**
 * Which frames are a pushing device's own, and how long they are trusted.
 *
 * @param sender empty if they may come from anywhere
 * @param staleAfter the silence after which the device is offline; empty if it may be silent for
 *     ever
 */
public record PushRules(Optional<Sender> sender, Optional<Duration> staleAfter) {
  public static final PushRules NONE = new PushRules(Optional.empty(), Optional.empty());

  public boolean mayComeFrom(Sender caller) {
    return sender.isEmpty() || sender.get().overlaps(caller);
  }
}
