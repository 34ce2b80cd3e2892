package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;

/** The memory of a PCD, and the areas that stand for what it tells about itself. */
final class SbusAreas {
  static final Area REGISTERS = new Area("R ", 32, 16384, true);
  static final Area TIMERS = new Area("T ", 32, 1600, true);
  static final Area COUNTERS = new Area("C ", 32, 1600, true);
  static final Area FLAGS = new Area("F ", 1, 16384, true);
  static final Area INPUTS = new Area("I ", 1, 8192, false);
  static final Area OUTPUTS = new Area("O ", 1, 8192, true);

  static final Area STATUS = new Area("status ", 8, 1, false);
  static final Area VERSION = new Area("version ", 8, 9, false);
  static final Area CLOCK = new Area("clock ", 8, 8, false);
  static final Area DISPLAY = new Area("display ", 32, 1, false);

  /** Triggering an XOB counts as writing 1 to the cell of its number. */
  static final Area XOBS = new Area("XOB ", 1, 20, false);

  static final int LAST_DATA_BLOCK = 8190;
  private static final String DATA_BLOCK = "DB ";

  private SbusAreas() {}

  static Area dataBlock(int number) {
    if (number < 0 || number > LAST_DATA_BLOCK) {
      throw new IllegalArgumentException(
          "there is no DB " + number + "; data blocks are numbered 0 to " + LAST_DATA_BLOCK);
    }
    return new Area(DATA_BLOCK + number + ".", 32, 16384, true);
  }

  static boolean isDataBlock(Area area) {
    return area.prefix().startsWith(DATA_BLOCK);
  }

  static int dataBlockNumber(Area block) {
    return Integer.parseInt(block.prefix(), DATA_BLOCK.length(), block.prefix().length() - 1, 10);
  }

  static Span whole(Area area) {
    return new Span(area, 0, area.size());
  }
}
