package io.pcdbridge.mqtt.sparkplug;

import com.google.protobuf.ByteString;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Tag;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Locale;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric.ValueCase;

/**
 * How a tag's values stand in a metric.
 *
 * @param length the number of elements of an array; 0 for a scalar
 * @param zone of the device's clock
 */
record MetricType(ValueType element, int length, ZoneId zone) {
  static MetricType of(Tag tag, ZoneId zone) {
    return new MetricType(tag.codec().type(), tag.codec().length(), zone);
  }

  DataType dataType() {
    boolean array = length > 0;
    return switch (element) {
      case BOOLEAN -> array ? DataType.BooleanArray : DataType.Boolean;
      case INT16 -> array ? DataType.Int16Array : DataType.Int16;
      case UINT16 -> array ? DataType.UInt16Array : DataType.UInt16;
      case INT32 -> array ? DataType.Int32Array : DataType.Int32;
      case UINT32 -> array ? DataType.UInt32Array : DataType.UInt32;
      case INT64 -> array ? DataType.Int64Array : DataType.Int64;
      case UINT64 -> array ? DataType.UInt64Array : DataType.UInt64;
      case FLOAT -> array ? DataType.FloatArray : DataType.Float;
      case DOUBLE -> array ? DataType.DoubleArray : DataType.Double;
      case STRING -> array ? DataType.StringArray : DataType.String;
      case LOCAL_TIME -> array ? DataType.DateTimeArray : DataType.DateTime;
      case BYTES -> DataType.Bytes;
    };
  }

  /** Takes a value of the engine. */
  Metric.Builder set(Metric.Builder metric, Object value) {
    if (length > 0) {
      return metric.setBytesValue(PackedArrays.pack((Object[]) value, this));
    }
    return switch (element) {
      case BOOLEAN -> metric.setBooleanValue((Boolean) value);
      case INT16, UINT16, INT32 -> metric.setIntValue(((Number) value).intValue());
      // The specification has UInt32 in `int_value`, but its own test kit demands this field.
      case UINT32, INT64, UINT64 -> metric.setLongValue((Long) value);
      case FLOAT -> metric.setFloatValue((Float) value);
      case DOUBLE -> metric.setDoubleValue((Double) value);
      case STRING -> metric.setStringValue((String) value);
      case BYTES -> metric.setBytesValue(ByteString.copyFrom((byte[]) value));
      case LOCAL_TIME -> metric.setLongValue(toMillis((LocalDateTime) value));
    };
  }

  /**
   * A command's value, for the engine. Nothing is converted: a Double is no Float.
   *
   * @throws Unfit if it has another type or length, or is past the range of its type
   */
  Object get(Metric metric) {
    if (metric.hasDatatype() && metric.getDatatype() != dataType().getNumber()) {
      DataType sent = DataType.forNumber(metric.getDatatype());
      throw mismatch(sent == null ? "the datatype " + metric.getDatatype() : sent.name());
    }
    ValueCase field = metric.getValueCase();
    if (field != field() && !(dataType() == DataType.UInt32 && field == ValueCase.INT_VALUE)) {
      throw mismatch(
          field == ValueCase.VALUE_NOT_SET
              ? "a metric without a value"
              : "the field " + field.name().toLowerCase(Locale.ROOT));
    }
    return length > 0 ? PackedArrays.unpack(metric.getBytesValue(), this) : scalar(metric);
  }

  long toMillis(LocalDateTime time) {
    return time.atZone(zone).toInstant().toEpochMilli();
  }

  LocalDateTime toTime(long epochMillis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(epochMillis), zone);
  }

  static String text(ByteString bytes) {
    if (!bytes.isValidUtf8()) {
      throw new Unfit(Unfit.Reason.TYPE, "the text is not UTF-8");
    }
    return bytes.toStringUtf8();
  }

  private Object scalar(Metric metric) {
    return switch (element) {
      case BOOLEAN -> metric.getBooleanValue();
      case INT16 -> (short) within(metric.getIntValue(), Short.MIN_VALUE, Short.MAX_VALUE);
      case UINT16 -> (int) within(metric.getIntValue(), 0, 0xFFFF);
      case INT32 -> metric.getIntValue();
      case UINT32 ->
          metric.hasIntValue()
              ? Integer.toUnsignedLong(metric.getIntValue())
              : within(metric.getLongValue(), 0, 0xFFFF_FFFFL);
      case INT64, UINT64 -> metric.getLongValue();
      case FLOAT -> metric.getFloatValue();
      case DOUBLE -> metric.getDoubleValue();
      case STRING -> text(metric.getStringValueBytes());
      case BYTES -> metric.getBytesValue().toByteArray();
      case LOCAL_TIME -> toTime(metric.getLongValue());
    };
  }

  private ValueCase field() {
    if (length > 0) {
      return ValueCase.BYTES_VALUE;
    }
    return switch (element) {
      case BOOLEAN -> ValueCase.BOOLEAN_VALUE;
      case INT16, UINT16, INT32 -> ValueCase.INT_VALUE;
      case UINT32, INT64, UINT64, LOCAL_TIME -> ValueCase.LONG_VALUE;
      case FLOAT -> ValueCase.FLOAT_VALUE;
      case DOUBLE -> ValueCase.DOUBLE_VALUE;
      case STRING -> ValueCase.STRING_VALUE;
      case BYTES -> ValueCase.BYTES_VALUE;
    };
  }

  private long within(long value, long least, long most) {
    if (value < least || value > most) {
      throw new Unfit(Unfit.Reason.RANGE, value + " is outside the range of " + dataType());
    }
    return value;
  }

  private Unfit mismatch(String sent) {
    return new Unfit(Unfit.Reason.TYPE, "expected " + dataType() + ", not " + sent);
  }
}
