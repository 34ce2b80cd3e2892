package io.pcdbridge.plant;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.PolledStation;

/**
 * The request sizes that one device accepts, and whether its writes are repeated or verified.
 *
 * @param maxWords per request, where the protocol allows that many
 * @param maxWriteWords per write, where a device takes fewer than it reads
 * @param maxGap the longest run of unwanted cells that a read may span
 * @param singleValues whether each value needs a read of its own
 */
public record RequestRules(
    int maxWords,
    int maxBits,
    int maxWriteWords,
    int maxGap,
    boolean singleValues,
    boolean repeatWrites,
    boolean verifyWrites) {
  public static final int UNLIMITED = Integer.MAX_VALUE;
  public static final RequestRules DEFAULT =
      new RequestRules(UNLIMITED, UNLIMITED, UNLIMITED, UNLIMITED, false, false, false);

  public int maxRead(PolledStation station, Area area) {
    return Math.min(station.maxRead(area), area.holdsBits() ? maxBits : maxWords);
  }

  public int maxWrite(PolledStation station, Area area) {
    int configured = area.holdsBits() ? maxBits : Math.min(maxWords, maxWriteWords);
    return Math.min(station.maxWrite(area), configured);
  }
}
