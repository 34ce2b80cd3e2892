package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.ValueBytes;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Optional;

/** The values of one chunk. Numbers of one class are packed, also those in arrays. */
final class ValueColumn {
  /** Any smaller first byte is the code of the class that all values have. */
  private static final int ONE_BY_ONE = 0x80;

  private static final int ARRAYS = 0x81;

  /** A double holds every whole number up to this. */
  private static final long LARGEST_EXACT = 1L << 53;

  private ValueColumn() {}

  static void write(Object[] values, ScaleHint hint, ByteWriter out) {
    if (values.length == 0) {
      return;
    }
    Object first = values[0];
    boolean alike = areAlike(values);
    if (alike && (first instanceof Number || first instanceof Boolean)) {
      out.octet(ValueBytes.codeOf(first.getClass()));
      writeNumbers(values, hint, out);
    } else if (alike && first instanceof Object[] elements && elements.length > 0) {
      out.octet(ARRAYS);
      out.octet(ValueBytes.codeOf(elements.getClass().getComponentType()));
      out.unsigned(elements.length);
      // Element by element, since each is nearer to its own last value than to its neighbour.
      var all = new Object[elements.length * values.length];
      Arrays.setAll(all, i -> ((Object[]) values[i % values.length])[i / values.length]);
      write(all, hint, out);
    } else {
      out.octet(ONE_BY_ONE);
      for (Object value : values) {
        ValueBytes.write(value, out);
      }
    }
  }

  static Object[] read(int count, ByteReader in) {
    int form = count == 0 ? ONE_BY_ONE : in.octet();
    if (form < ONE_BY_ONE) {
      return readNumbers(ValueBytes.classOf(form), count, in);
    }
    var values = new Object[count];
    if (form == ONE_BY_ONE) {
      Arrays.setAll(values, i -> ValueBytes.read(in));
      return values;
    }
    Class<?> type = ValueBytes.classOf(in.octet());
    int length = in.count();
    Object[] all = read(count * length, in);
    for (int i = 0; i < count; i++) {
      var elements = (Object[]) Array.newInstance(type, length);
      for (int j = 0; j < length; j++) {
        elements[j] = all[j * count + i];
      }
      values[i] = elements;
    }
    return values;
  }

  /** Empty unless each value is a finite number that a double holds exactly. */
  static Optional<GoodNumbers> readGoodNumbers(long[] times, ByteReader in) {
    int form = in.octet();
    if (form >= ONE_BY_ONE || ValueBytes.classOf(form) == Boolean.class) {
      return Optional.empty();
    }
    Class<?> type = ValueBytes.classOf(form);
    double[] numbers =
        type == Float.class || type == Double.class
            ? FloatColumn.readAsDoubles(times.length, type == Float.class, in)
            : exactDoubles(PackedLongs.read(times.length, in), type);
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        return Optional.empty();
      }
    }
    return Optional.of(new GoodNumbers(times, numbers, type));
  }

  /** NaN where that is in doubt: a negative Long may be a large unsigned number. */
  private static double[] exactDoubles(long[] whole, Class<?> type) {
    double[] numbers = new double[whole.length];
    for (int i = 0; i < whole.length; i++) {
      boolean exact = type != Long.class || (whole[i] >= 0 && whole[i] <= LARGEST_EXACT);
      numbers[i] = exact ? (double) whole[i] : Double.NaN;
    }
    return numbers;
  }

  private static boolean areAlike(Object[] values) {
    Object first = values[0];
    for (Object value : values) {
      if (value.getClass() != first.getClass()
          || (value instanceof Object[] array && array.length != ((Object[]) first).length)) {
        return false;
      }
    }
    return true;
  }

  private static void writeNumbers(Object[] values, ScaleHint hint, ByteWriter out) {
    if (values[0] instanceof Float || values[0] instanceof Double) {
      FloatColumn.write(values, hint, out);
      return;
    }
    long[] numbers = new long[values.length];
    Arrays.setAll(
        numbers,
        i -> values[i] instanceof Boolean on ? (on ? 1 : 0) : ((Number) values[i]).longValue());
    PackedLongs.write(numbers, out);
  }

  private static Object[] readNumbers(Class<?> type, int count, ByteReader in) {
    var values = (Object[]) Array.newInstance(type, count);
    if (type == Float.class || type == Double.class) {
      FloatColumn.read(values, in);
      return values;
    }
    long[] numbers = PackedLongs.read(count, in);
    for (int i = 0; i < count; i++) {
      values[i] = boxed(type, numbers[i]);
    }
    return values;
  }

  private static Object boxed(Class<?> type, long number) {
    if (type == Boolean.class) {
      return number != 0;
    } else if (type == Short.class) {
      return (short) number;
    } else if (type == Integer.class) {
      return (int) number;
    }
    return number;
  }
}
