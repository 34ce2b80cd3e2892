package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.CharacterFormat;
import java.time.Duration;
import java.util.Optional;

/**
 * The serial line behind a Modbus TCP gateway.
 *
 * @param ownStation the unit at which the gateway itself answers
 * @param timeout how long the gateway waits for a unit before it sends exception 0B
 */
record ModbusSubnet(WireTiming wire, int buffers, int ownStation, Duration timeout) {
  private static final Duration NETWORK_MARGIN = Duration.ofMillis(500);

  /** The framings of a serial line. */
  private enum SerialFraming {
    RTU,
    ASCII
  }

  static ModbusSubnet read(Settings gateway, Dialect dialect) {
    boolean ascii =
        gateway.choice("framing", SerialFraming.class).equals(Optional.of(SerialFraming.ASCII));
    var wire =
        new WireTiming(
            ascii ? ModbusFraming.ASCII : ModbusFraming.RTU,
            CharacterFormat.read(gateway),
            dialect);
    wire.check(gateway);
    return new ModbusSubnet(
        wire,
        gateway.integer("buffers", 1, 64).orElse(1),
        gateway.integer("station", 0, 255).orElse(255),
        ModbusRoute.timeout(gateway).orElse(ModbusRoute.USUAL_TIMEOUT));
  }

  /** The time from the gateway's taking up a request to the end of it on the subnet. */
  long requestNanos(int pduLength) {
    return wire.gap() + wire.nanos(pduLength);
  }

  /**
   * Long enough to receive exception 0B. The server adds the wait behind its own earlier requests.
   */
  Duration masterTimeout() {
    return timeout.plus(NETWORK_MARGIN);
  }
}
