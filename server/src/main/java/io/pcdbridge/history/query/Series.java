package io.pcdbridge.history.query;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.HistoryRule;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A tag as reads need to know it. Its older samples may have another type than it has now.
 *
 * @param stepped whether a value holds until the next, or slopes towards it
 */
public record Series(TagPath path, ValueType type, boolean array, boolean stepped) {
  public static Series of(TagPath path, Tag tag) {
    HistoryRule rule = tag.details().history();
    ValueType type = tag.codec().type();
    boolean array = tag.codec().length() > 0;
    return new Series(path, type, array, rule == null || rule.stepped() || !isNumber(type, array));
  }

  boolean isNumber() {
    return isNumber(type, array);
  }

  private static boolean isNumber(ValueType type, boolean array) {
    return !array && Number.class.isAssignableFrom(type.javaClass());
  }

  /** A number, or 0 or 1 for a Boolean. NaN for any other value. */
  public double number(@Nullable Object value) {
    if (value instanceof Number number) {
      double signed = number.doubleValue();
      return signed < 0 && isUnsigned(value) ? signed + 0x1p64 : signed;
    }
    if (value instanceof Boolean on) {
      return on ? 1 : 0;
    }
    return Double.NaN;
  }

  /** With all digits of a large counter. The value's {@link #number} must be finite. */
  BigDecimal exact(@Nullable Object value) {
    if (value instanceof Long whole) {
      return isUnsigned(whole)
          ? new BigDecimal(Long.toUnsignedString(whole))
          : BigDecimal.valueOf(whole);
    }
    return new BigDecimal(number(value));
  }

  private boolean isUnsigned(Object value) {
    return type == ValueType.UINT64 && value instanceof Long;
  }

  /** A point between two samples, rounded to the tag's type. */
  Object nearest(double value) {
    if (type == ValueType.FLOAT || type == ValueType.DOUBLE || !Double.isFinite(value)) {
      return type == ValueType.FLOAT ? (Object) (float) value : (Object) value;
    }
    return result(new BigDecimal(value).setScale(0, RoundingMode.HALF_UP));
  }

  /** A calculated value in the tag's type, or as a Double if an integer type cannot hold it. */
  Object result(BigDecimal value) {
    Object typed = type == ValueType.FLOAT ? (Object) value.floatValue() : holding(value);
    return typed == null ? (Object) value.doubleValue() : typed;
  }

  /** A stored value in the class that the tag has now; null if that would change it. */
  public @Nullable Object converted(Object value) {
    if (value instanceof Object[] elements) {
      boolean fits =
          type.javaClass().isAssignableFrom(elements.getClass().getComponentType())
              && Arrays.stream(elements).allMatch(element -> converted(element) != null);
      return fits ? value : null;
    }
    boolean mayNotFit = type == ValueType.UINT16 || type == ValueType.UINT32;
    if (type.javaClass().isInstance(value) && !mayNotFit) {
      return value;
    }
    return value instanceof Number && Double.isFinite(number(value)) ? holding(exact(value)) : null;
  }

  private @Nullable Object holding(BigDecimal value) {
    return switch (type) {
      case INT16 -> isWhole(value, 16, true) ? (Object) value.shortValue() : null;
      case UINT16 -> isWhole(value, 16, false) ? (Object) value.intValue() : null;
      case INT32 -> isWhole(value, 32, true) ? (Object) value.intValue() : null;
      case UINT32 -> isWhole(value, 32, false) ? (Object) value.longValue() : null;
      case INT64 -> isWhole(value, 64, true) ? (Object) value.longValue() : null;
      case UINT64 -> isWhole(value, 64, false) ? (Object) value.longValue() : null;
      case FLOAT -> isSame(value, value.floatValue()) ? (Object) value.floatValue() : null;
      case DOUBLE -> isSame(value, value.doubleValue()) ? (Object) value.doubleValue() : null;
      default -> null;
    };
  }

  private static boolean isWhole(BigDecimal value, int bits, boolean signed) {
    BigInteger whole = value.toBigInteger();
    return value.compareTo(new BigDecimal(whole)) == 0
        && (signed ? whole.bitLength() < bits : whole.signum() >= 0 && whole.bitLength() <= bits);
  }

  private static boolean isSame(BigDecimal value, double rounded) {
    return Double.isFinite(rounded) && value.compareTo(new BigDecimal(rounded)) == 0;
  }
}
