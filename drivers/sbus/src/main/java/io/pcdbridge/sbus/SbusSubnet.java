package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.CharacterFormat;
import java.time.Duration;

/**
 * The serial line behind a gateway PCD.
 *
 * @param gateway the gateway's own station number
 * @param masters how many share the gateway; one that polls the subnet itself counts as three
 */
record SbusSubnet(int gateway, SbusLine line, int masters, int buffers) {

  static SbusSubnet read(Settings block) {
    int gateway = SbusKeys.station(block, "the number of the gateway PCD itself");
    int baud = block.integer("baud", 110, 115_200).orElse(CharacterFormat.DEFAULT.baud());
    Mode mode = block.choice("framing", Mode.class).orElse(Mode.DATA);
    if (mode == Mode.ETHER) {
      block.fault("framing", "a gateway's subnet is serial; write data, parity or break");
    }
    SbusLine usual = SbusLine.usual(mode, baud);
    return new SbusSubnet(
        gateway,
        SbusKeys.timeout(block).map(usual::withTimeout).orElse(usual),
        block.integer("masters", 1, 32).orElse(1),
        block.integer("buffers", 1, 32).orElse(1));
  }

  /**
   * How long a master outside must wait, by the manual's rule: 1.5 times the gateway's own timeout
   * for each master, and at least twice that timeout.
   */
  Duration outerTimeout() {
    double millis = line.timeout().toNanos() / 1e6 * Math.max(2, 1.5 * masters);
    return Duration.ofMillis((long) Math.ceil(millis));
  }
}
