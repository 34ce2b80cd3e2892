package io.pcdbridge.bench.soak;

import java.util.List;

/**
 * One 32-bit tag. A measurement holds its own number in its upper bits, and the millisecond at
 * which the station was asked for it in the others, so a value from elsewhere or from earlier
 * shows.
 *
 * @param number unique in the plant, and below 1024
 * @param cell the first that it takes
 * @param raw whether clients name it by its address, as no tag has it
 */
record SoakTag(int number, String device, String prefix, int cell, boolean command, boolean raw) {
  private static final int TIME_BITS = 22;
  private static final int TIME_MASK = (1 << TIME_BITS) - 1;

  String node() {
    return raw ? device + "@" + prefix + cell + ":int32" : device + ".p" + number;
  }

  String tag() {
    return "{ name = p%d, address = %s %d, type = int32, access = %s }"
        .formatted(number, prefix, cell, command ? "rw" : "r");
  }

  int measurementAt(long epochMillis) {
    return number << TIME_BITS | (int) (epochMillis & TIME_MASK);
  }

  boolean owns(int measurement) {
    return measurement >>> TIME_BITS == number;
  }

  /** In epoch milliseconds, for a measurement of the last hour. */
  static long takenAt(int measurement) {
    long now = System.currentTimeMillis();
    return now - ((now - measurement) & TIME_MASK);
  }

  static List<String> nodes(List<SoakTag> points) {
    return points.stream().map(SoakTag::node).toList();
  }
}
