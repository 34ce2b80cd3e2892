package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.CharacterFormat;

/** How long frames take on one line or network, in nanoseconds. */
record WireTiming(ModbusFraming framing, CharacterFormat format, Dialect dialect) {
  private static final long FAST_LINE_GAP = 1_750_000;
  private static final long ETHERNET_BYTE = 80;

  /** Reports characters that cannot carry the framing, among the keys that set them. */
  void check(Settings settings) {
    if (framing == ModbusFraming.RTU && format.dataBits() != 8) {
      settings.fault(
          "data-bits", "RTU needs 8 data bits; set `data-bits = 8`, or `framing = ascii`");
    }
  }

  /** The silence before a frame. */
  long gap() {
    if (framing != ModbusFraming.RTU) {
      return 0;
    }
    return format.baud() > 19200 ? FAST_LINE_GAP : format.nanos(dialect.gapCharacters);
  }

  long nanos(int pduLength) {
    int length = framing.length(pduLength);
    return framing == ModbusFraming.TCP ? length * ETHERNET_BYTE : format.nanos(length);
  }
}
