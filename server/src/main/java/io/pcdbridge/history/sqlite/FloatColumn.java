package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Floats or doubles, exact to the bit. Most were integers in the device, and are stored as those.
 */
final class FloatColumn {
  private static final int BITS = 0;

  /** Each is (first + step x n) / 10^places. */
  private static final int DECIMAL = 1;

  /** Each is n x scale + offset, with a correction of its last bits. */
  private static final int SCALED = 2;

  private static final double[] TEN_TO = DoubleStream.iterate(1, n -> n * 10).limit(16).toArray();

  /** With more digits than these, a decimal saves nothing. */
  private static final double LARGEST_FLOAT = 1e7;

  private static final double LARGEST_DOUBLE = 1e14;

  private FloatColumn() {}

  /** Takes at least one value, and all of one class. */
  static void write(Object[] values, ScaleHint hint, ByteWriter out) {
    boolean single = values[0] instanceof Float;
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, i -> ((Number) values[i]).doubleValue());
    int places = places(numbers, single);
    long[] digits = places < 0 ? null : digits(numbers, places, single);
    if (digits != null) {
      out.octet(DECIMAL);
      out.octet(places);
      writeMultiples(digits, out);
    } else if (!single && !hint.equals(ScaleHint.NONE)) {
      out.octet(SCALED);
      writeScaled(numbers, hint, out);
    } else {
      out.octet(BITS);
      long[] bits = new long[values.length];
      Arrays.setAll(
          bits,
          i ->
              values[i] instanceof Float number
                  ? Float.floatToRawIntBits(number)
                  : Double.doubleToRawLongBits(numbers[i]));
      PackedLongs.write(bits, out);
    }
  }

  /** Fills an array of Float or Double. */
  static void read(Object[] values, ByteReader in) {
    boolean single = values instanceof Float[];
    int form = in.octet();
    if (single && form == BITS) {
      // Not by way of a double, which may change the bits of a NaN.
      long[] bits = PackedLongs.read(values.length, in);
      Arrays.setAll(values, i -> Float.intBitsToFloat((int) bits[i]));
    } else {
      double[] numbers = read(form, values.length, single, in);
      Arrays.setAll(values, i -> single ? (Object) (float) numbers[i] : (Object) numbers[i]);
    }
  }

  static double[] readAsDoubles(int count, boolean single, ByteReader in) {
    return read(in.octet(), count, single, in);
  }

  private static double[] read(int form, int count, boolean single, ByteReader in) {
    double[] numbers = new double[count];
    if (form == DECIMAL) {
      double divisor = TEN_TO[in.octet()];
      long first = in.signed();
      long step = in.unsigned();
      long[] multiples = PackedLongs.read(count, in);
      for (int i = 0; i < count; i++) {
        double number = (double) (first + step * multiples[i]) / divisor;
        numbers[i] = single ? (float) number : number;
      }
    } else if (form == SCALED) {
      var hint = new ScaleHint(readDouble(in), readDouble(in));
      long[] raw = PackedLongs.read(count, in);
      long[] corrections = PackedLongs.read(count, in);
      Arrays.setAll(numbers, i -> Double.longBitsToDouble(hint.bitsNear(raw[i]) + corrections[i]));
    } else {
      long[] bits = PackedLongs.read(count, in);
      Arrays.setAll(
          numbers,
          i -> single ? Float.intBitsToFloat((int) bits[i]) : Double.longBitsToDouble(bits[i]));
    }
    return numbers;
  }

  /** The decimal places that the longest number has; -1 if one has too many. */
  private static int places(double[] numbers, boolean single) {
    int places = 0;
    for (double number : numbers) {
      while (!isExact(number, places, single)) {
        if (++places == TEN_TO.length) {
          return -1;
        }
      }
    }
    return places;
  }

  /** Null if a large number cannot take the places that a small one needs. */
  private static long @Nullable [] digits(double[] numbers, int places, boolean single) {
    long[] digits = new long[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      if (!isExact(numbers[i], places, single)) {
        return null;
      }
      digits[i] = Math.round(numbers[i] * TEN_TO[places]);
    }
    return digits;
  }

  private static boolean isExact(double number, int places, boolean single) {
    double shifted = number * TEN_TO[places];
    double back = (double) Math.round(shifted) / TEN_TO[places];
    return Math.abs(shifted) < (single ? LARGEST_FLOAT : LARGEST_DOUBLE)
        && Double.compare(single ? (double) (float) back : back, number) == 0;
  }

  /** With a scale of 0.25, all digits are 25 apart. */
  private static void writeMultiples(long[] digits, ByteWriter out) {
    long first = digits[0];
    long step = 0;
    for (int i = 1; i < digits.length && step != 1; i++) {
      step = commonDivisor(step, Math.abs(digits[i] - first));
    }
    long divisor = Math.max(1, step);
    out.signed(first);
    out.unsigned(divisor);
    Arrays.setAll(digits, i -> (digits[i] - first) / divisor);
    PackedLongs.write(digits, out);
  }

  private static long commonDivisor(long one, long other) {
    return other == 0 ? one : commonDivisor(other, one % other);
  }

  private static void writeScaled(double[] numbers, ScaleHint hint, ByteWriter out) {
    out.fixed(Double.doubleToLongBits(hint.scale()), Double.BYTES);
    out.fixed(Double.doubleToLongBits(hint.offset()), Double.BYTES);
    long[] raw = new long[numbers.length];
    long[] corrections = new long[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      raw[i] = hint.raw(numbers[i]);
      corrections[i] = Double.doubleToRawLongBits(numbers[i]) - hint.bitsNear(raw[i]);
    }
    PackedLongs.write(raw, out);
    PackedLongs.write(corrections, out);
  }

  private static double readDouble(ByteReader in) {
    return Double.longBitsToDouble(in.fixed(Double.BYTES));
  }
}
