package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;

/** The channel's methods: telegrams to station 255, which all carry out and none answers. */
record Broadcasts(SbusRoute route) {

  List<Method> methods() {
    return List.of(
        new Method(
            "BroadcastWrite",
            "Writes to every station at once; none acknowledges",
            List.of(
                new Method.Parameter(
                    "Address", ValueType.STRING, false, "The first R, T, C, F or O, as in F 100"),
                new Method.Parameter(
                    "Values", ValueType.INT32, true, "Up to 32 words, or 120 bits as 0 or 1")),
            arguments -> write((String) arguments.get(0), (Integer[]) arguments.get(1))),
        new Method(
            "BroadcastSetClock",
            "Sets the clock of every station at once; none acknowledges",
            List.of(PcdClock.TIME),
            arguments ->
                route.write(
                    SbusRequest.BROADCAST,
                    PcdClock.SPAN,
                    PcdClock.encode((LocalDateTime) arguments.get(0)))));
  }

  private Telegram<?> write(String address, Integer[] values) {
    int[] cells = Arrays.stream(values).mapToInt(Integer::intValue).toArray();
    Span span;
    try {
      span = target(SbusAddressSyntax.parse(address), cells);
    } catch (IllegalArgumentException e) {
      throw new Unfit(Unfit.Reason.RANGE, String.valueOf(e.getMessage()));
    }
    return route.write(SbusRequest.BROADCAST, span, cells);
  }

  private static Span target(Address first, int[] cells) {
    Area area = first.area();
    require(area.writable(), first + " can only be read");
    require(
        !first.isBitOfWord(),
        first + " cannot be broadcast: the word's other bits differ from station to station");
    require(
        !SbusAreas.isDataBlock(area),
        first + " cannot be broadcast: a write to a data block must be read back");
    int most = Pcd.maxWritten(area);
    require(
        cells.length >= 1 && cells.length <= most,
        "a broadcast to " + first + " takes 1 to " + most + " values, not " + cells.length);
    require(
        !area.holdsBits() || Arrays.stream(cells).allMatch(cell -> cell == 0 || cell == 1),
        "the values for " + first + " must be 0 or 1");
    return new Span(area, first.offset(), cells.length);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
