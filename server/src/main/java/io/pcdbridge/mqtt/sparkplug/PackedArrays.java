package io.pcdbridge.mqtt.sparkplug;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.google.protobuf.ByteString;
import io.pcdbridge.core.value.Unfit;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.time.LocalDateTime;
import java.util.Arrays;

/** Sparkplug's arrays, which are bytes with each element in little-endian order. */
final class PackedArrays {
  private PackedArrays() {}

  static ByteString pack(Object[] values, MetricType type) {
    return switch (type.element()) {
      case BOOLEAN -> packBits(values);
      case STRING -> packTexts(values);
      default -> packNumbers(values, type);
    };
  }

  /** Throws {@link Unfit} unless the bytes hold exactly as many elements as the type has. */
  static Object[] unpack(ByteString bytes, MetricType type) {
    return switch (type.element()) {
      case BOOLEAN -> unpackBits(bytes, type);
      case STRING -> unpackTexts(bytes, type);
      default -> unpackNumbers(bytes, type);
    };
  }

  private static ByteString packNumbers(Object[] values, MetricType type) {
    ByteBuffer out = ByteBuffer.allocate(values.length * width(type)).order(LITTLE_ENDIAN);
    for (Object value : values) {
      switch (type.element()) {
        case INT16, UINT16 -> out.putShort(((Number) value).shortValue());
        case INT32, UINT32 -> out.putInt(((Number) value).intValue());
        case FLOAT -> out.putFloat((Float) value);
        case DOUBLE -> out.putDouble((Double) value);
        case LOCAL_TIME -> out.putLong(type.toMillis((LocalDateTime) value));
        default -> out.putLong((Long) value);
      }
    }
    return ByteString.copyFrom(out.flip());
  }

  private static Object[] unpackNumbers(ByteString bytes, MetricType type) {
    require(bytes.size() == type.length() * width(type), type);
    ByteBuffer in = bytes.asReadOnlyByteBuffer().order(LITTLE_ENDIAN);
    var values = (Object[]) Array.newInstance(type.element().javaClass(), type.length());
    Arrays.setAll(values, unused -> nextNumber(in, type));
    return values;
  }

  private static Object nextNumber(ByteBuffer in, MetricType type) {
    return switch (type.element()) {
      case INT16 -> in.getShort();
      case UINT16 -> Short.toUnsignedInt(in.getShort());
      case INT32 -> in.getInt();
      case UINT32 -> Integer.toUnsignedLong(in.getInt());
      case FLOAT -> in.getFloat();
      case DOUBLE -> in.getDouble();
      case LOCAL_TIME -> type.toTime(in.getLong());
      default -> in.getLong();
    };
  }

  private static int width(MetricType type) {
    return switch (type.element()) {
      case INT16, UINT16 -> 2;
      case INT32, UINT32, FLOAT -> 4;
      case INT64, UINT64, DOUBLE, LOCAL_TIME -> 8;
      case BOOLEAN, STRING, BYTES ->
          throw new IllegalArgumentException(type.element() + " has no fixed width");
    };
  }

  /** The count, and then the bits, the first in the highest place of a byte. */
  private static ByteString packBits(Object[] values) {
    byte[] out = new byte[sizeOfBits(values.length)];
    ByteBuffer.wrap(out).order(LITTLE_ENDIAN).putInt(values.length);
    for (int i = 0; i < values.length; i++) {
      if ((Boolean) values[i]) {
        out[Integer.BYTES + i / 8] |= (byte) (0x80 >> (i % 8));
      }
    }
    return ByteString.copyFrom(out);
  }

  private static Boolean[] unpackBits(ByteString bytes, MetricType type) {
    require(
        bytes.size() == sizeOfBits(type.length())
            && bytes.asReadOnlyByteBuffer().order(LITTLE_ENDIAN).getInt() == type.length(),
        type);
    var values = new Boolean[type.length()];
    Arrays.setAll(values, i -> (bytes.byteAt(Integer.BYTES + i / 8) & (0x80 >> (i % 8))) != 0);
    return values;
  }

  private static int sizeOfBits(int count) {
    return Integer.BYTES + (count + 7) / 8;
  }

  /** Each text ends with a zero byte. */
  private static ByteString packTexts(Object[] values) {
    var out = new StringBuilder();
    for (Object value : values) {
      out.append((String) value).append('\0');
    }
    return ByteString.copyFromUtf8(out.toString());
  }

  private static String[] unpackTexts(ByteString bytes, MetricType type) {
    String[] parts = MetricType.text(bytes).split("\0", type.length() + 1);
    require(parts.length == type.length() + 1 && parts[type.length()].isEmpty(), type);
    return Arrays.copyOf(parts, type.length());
  }

  private static void require(boolean fits, MetricType type) {
    if (!fits) {
      throw new Unfit(
          Unfit.Reason.TYPE,
          "expected %s with %d elements".formatted(type.dataType(), type.length()));
    }
  }
}
