package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The clock's eight BCD cells: week, weekday, year, month, day, hour, minute, second. */
final class PcdClock {
  static final Span SPAN = SbusAreas.whole(SbusAreas.CLOCK);
  static final Method.Parameter TIME =
      new Method.Parameter(
          "Time", ValueType.LOCAL_TIME, false, "The time that the clock is to show");

  private static final int CENTURY = 2000;

  private PcdClock() {}

  /** Week and weekday are numbered as in ISO 8601. */
  static int[] encode(LocalDateTime time) {
    if (time.getYear() < CENTURY || time.getYear() > CENTURY + 99) {
      throw new Unfit(
          Unfit.Reason.RANGE, "a PCD's clock holds the years 2000 to 2099, not " + time.getYear());
    }
    return IntStream.of(
            time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR),
            time.getDayOfWeek().getValue(),
            time.getYear() - CENTURY,
            time.getMonthValue(),
            time.getDayOfMonth(),
            time.getHour(),
            time.getMinute(),
            time.getSecond())
        .map(number -> number / 10 * 16 + number % 10)
        .toArray();
  }

  /** Null if the cells are no time. Week and weekday add nothing, and are not looked at. */
  static @Nullable LocalDateTime decode(int[] cells) {
    if (Arrays.stream(cells).skip(2).anyMatch(cell -> cell / 16 > 9 || cell % 16 > 9)) {
      return null;
    }
    int[] parts = Arrays.stream(cells).skip(2).map(cell -> cell / 16 * 10 + cell % 16).toArray();
    try {
      return LocalDateTime.of(CENTURY + parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]);
    } catch (DateTimeException impossible) {
      return null;
    }
  }
}
