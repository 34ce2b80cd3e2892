package io.pcdbridge.core.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What the bit pattern of each type of number means. A pattern is as wide as its type. */
final class Patterns {
  private Patterns() {}

  /** The number in the class that it is served as; null for NaN, infinity and bad BCD. */
  static @Nullable Number number(TagType type, long pattern) {
    return switch (type) {
      case INT8 -> Short.valueOf((byte) pattern);
      case INT16 -> Short.valueOf((short) pattern);
      case UINT8, UINT16, INT32 -> Integer.valueOf((int) pattern);
      case UINT32, INT64, UINT64 -> Long.valueOf(pattern);
      case FLOAT32 -> finite(Float.intBitsToFloat((int) pattern));
      case FLOAT64 -> finite(Double.longBitsToDouble(pattern));
      case FFP -> finite(Ffp.decode((int) pattern));
      case BCD16 -> isBcd(pattern) ? Integer.valueOf(Long.toHexString(pattern)) : null;
      case BCD32 -> isBcd(pattern) ? Long.valueOf(Long.toHexString(pattern)) : null;
      case BOOL, STRING -> throw new IllegalArgumentException(type + " is no number");
    };
  }

  /** A finite number of a served class. A float counts as the short decimal that it prints as. */
  static BigDecimal decimal(ValueType type, Number number) {
    return switch (type) {
      case FLOAT, DOUBLE -> new BigDecimal(number.toString());
      case UINT64 -> new BigDecimal(Long.toUnsignedString(number.longValue()));
      default -> BigDecimal.valueOf(number.longValue());
    };
  }

  /** The pattern nearest to the number; empty if the number lies outside the type. */
  static OptionalLong nearest(TagType type, BigDecimal number) {
    if (type.isFloat()) {
      // A decimal's text is rounded once; BigDecimal's own conversions may round twice.
      String text = number.toString();
      return ofFloat(
          type, type == TagType.FLOAT64 ? Double.parseDouble(text) : Float.parseFloat(text));
    }
    BigInteger whole = number.setScale(0, RoundingMode.HALF_UP).toBigInteger();
    if (whole.signum() < 0 && !type.isSignedInteger()) {
      return OptionalLong.empty();
    }
    if (type == TagType.BCD16 || type == TagType.BCD32) {
      whole = new BigInteger(whole.toString(), 16);
    }
    return whole.bitLength() > type.bits() - (type.isSignedInteger() ? 1 : 0)
        ? OptionalLong.empty()
        : OptionalLong.of(whole.longValue() & Layout.mask(type.bits()));
  }

  /** The pattern of a value that has the precision of the type already. */
  static OptionalLong ofFloat(TagType type, double value) {
    if (!Double.isFinite(value)) {
      return OptionalLong.empty();
    }
    return switch (type) {
      case FFP -> Ffp.encode((float) value);
      case FLOAT32 -> OptionalLong.of(Integer.toUnsignedLong(Float.floatToIntBits((float) value)));
      case FLOAT64 -> OptionalLong.of(Double.doubleToLongBits(value));
      default -> throw new IllegalArgumentException(type + " is no float");
    };
  }

  private static @Nullable Number finite(Number number) {
    return Double.isFinite(number.doubleValue()) ? number : null;
  }

  private static boolean isBcd(long pattern) {
    for (long rest = pattern; rest != 0; rest >>>= 4) {
      if ((rest & 0xF) > 9) {
        return false;
      }
    }
    return true;
  }
}
