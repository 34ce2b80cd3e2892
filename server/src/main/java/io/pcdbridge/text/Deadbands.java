package io.pcdbridge.text;

import io.pcdbridge.core.value.ValueType;
import java.math.BigDecimal;
import java.util.Objects;

/** Whether a value has changed enough to be stored or published. */
public final class Deadbands {
  private Deadbands() {}

  public static boolean isExceeded(Object stored, Object next, ValueType type, double deadband) {
    if (deadband > 0
        && stored instanceof Number old
        && next instanceof Number now
        && Double.isFinite(old.doubleValue())
        && Double.isFinite(now.doubleValue())) {
      // In decimal, as the user thinks: from 21.5 to 21.6 is not more than 0.1.
      BigDecimal change = decimal(now, type).subtract(decimal(old, type)).abs();
      return change.compareTo(BigDecimal.valueOf(deadband)) > 0;
    }
    return !Objects.deepEquals(stored, next);
  }

  private static BigDecimal decimal(Number number, ValueType type) {
    return new BigDecimal(
        type == ValueType.UINT64 ? Long.toUnsignedString(number.longValue()) : number.toString());
  }
}
