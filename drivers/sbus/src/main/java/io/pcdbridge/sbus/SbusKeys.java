package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Settings;
import java.time.Duration;
import java.util.Optional;

/** The keys that mean the same in more than one block. */
final class SbusKeys {
  private SbusKeys() {}

  static int station(Settings settings, String what) {
    String text = settings.text("station").map(String::strip).orElse(null);
    if (text == null) {
      settings.fault("station", "`station` is missing; add " + what + ", from 0 to 254");
      return 0;
    }
    if (text.equals(String.valueOf(SbusRequest.BROADCAST))) {
      settings.fault(
          "station",
          "station 255 is the broadcast address, which never answers; give "
              + what
              + ", from 0 to 254, and broadcast with the channel's methods");
      return 0;
    }
    return settings.integer("station", 0, SbusRequest.BROADCAST - 1).orElse(0);
  }

  static Optional<Duration> timeout(Settings settings) {
    Optional<Duration> timeout = settings.duration("timeout");
    if (timeout.filter(Duration::isZero).isPresent()) {
      settings.fault("timeout", "`timeout` must be more than 0; leave it out for the default");
      return Optional.empty();
    }
    return timeout;
  }
}
