package io.pcdbridge.config;

import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Sender;
import io.pcdbridge.plant.PushRules;
import java.time.Duration;
import java.util.Optional;

/** Reads {@code sender} and {@code stale-after}. */
final class PushRulesReader {
  private static final Duration SHORTEST = Duration.ofMillis(10);

  private PushRulesReader() {}

  /** Reads what a channel sets for all its devices. */
  static PushRules ofChannel(Settings channel) {
    return new PushRules(Optional.empty(), readStaleAfter(channel));
  }

  /** Reads a device's own keys, with the channel's as the defaults. */
  static PushRules ofDevice(PushRules defaults, Settings device, LinkSettings link) {
    Optional<Sender> named = device.parsed("sender", Sender::parse);
    if (named.isPresent() && !link.address().kind().listens()) {
      device.fault(
          "sender",
          "only tcp-listen:// and udp-listen:// have more than one sender; remove `sender`");
    } else if (named.isPresent() && !link.reception().admits(named.get())) {
      device.fault("sender", "the channel turns " + named.get() + " away; add it to `senders`");
    }
    return new PushRules(named, readStaleAfter(device).or(defaults::staleAfter));
  }

  private static Optional<Duration> readStaleAfter(Settings keys) {
    Optional<Duration> time = keys.duration("stale-after");
    if (time.isPresent() && time.get().compareTo(SHORTEST) < 0) {
      keys.fault(
          "stale-after", "`stale-after` must be 10ms or more; leave it out to wait for ever");
    }
    return time;
  }
}
