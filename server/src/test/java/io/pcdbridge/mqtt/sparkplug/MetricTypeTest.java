package io.pcdbridge.mqtt.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.io.IOException;
import java.lang.reflect.Array;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MetricTypeTest {
  private static final ZoneOffset ZONE = ZoneOffset.ofHours(2);

  private final Random random = new Random(17);

  @ParameterizedTest
  @EnumSource(ValueType.class)
  void everyValueComesBackFromTheWire(ValueType element) throws IOException {
    for (int round = 0; round < 200; round++) {
      int length = element == ValueType.BYTES || round % 2 == 0 ? 0 : 1 + random.nextInt(20);
      var type = new MetricType(element, length, ZONE);
      Object value = length == 0 ? any(element) : anyArray(element, length);

      byte[] wire = type.set(Metric.newBuilder(), value).build().toByteArray();

      assertThat(type.get(Metric.parseFrom(wire))).hasSameClassAs(value).isEqualTo(value);
    }
  }

  @ParameterizedTest
  @EnumSource(value = ValueType.class, mode = EnumSource.Mode.EXCLUDE, names = "BYTES")
  void anyBytesAreAnArrayOfTheRightLengthOrRefused(ValueType element) {
    var type = new MetricType(element, 2, ZONE);
    for (int round = 0; round < 300; round++) {
      byte[] bytes = new byte[random.nextInt(18)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = (byte) (random.nextInt(4) - 1);
      }
      try {
        assertThat((Object[]) type.get(packed(bytes))).hasSize(2).doesNotContainNull();
      } catch (Unfit refused) {
        assertThat(refused.reason()).isEqualTo(Unfit.Reason.TYPE);
      }
    }
  }

  @Test
  void arraysArePackedAsInTheSpecification() {
    assertThat(hex(ValueType.INT16, (short) -30000, (short) 30000)).isEqualTo("d08a3075");
    assertThat(hex(ValueType.UINT16, 30, 52360)).isEqualTo("1e0088cc");
    assertThat(hex(ValueType.INT32, -1, 315338746)).isEqualTo("fffffffffaafcb12");
    assertThat(hex(ValueType.UINT32, 52L, 3293969225L)).isEqualTo("3400000049fb55c4");
    assertThat(hex(ValueType.STRING, "ABC", "hello")).isEqualTo("4142430068656c6c6f00");
    Object[] bits = "001101001101".chars().mapToObj(digit -> digit == '1').toArray();
    assertThat(hex(ValueType.BOOLEAN, bits)).isEqualTo("0c00000034d0");
    // Its examples of floats are big-endian, against its own rule.
    assertThat(hex(ValueType.FLOAT, 1.23f)).isEqualTo("a4709d3f");
  }

  @Test
  void aUint32IsSentAsALongAndTakenFromEitherField() {
    MetricType type = scalar(ValueType.UINT32);
    assertThat(type.set(Metric.newBuilder(), 0xFFFF_FFFFL).getLongValue()).isEqualTo(0xFFFF_FFFFL);
    assertThat(type.get(Metric.newBuilder().setIntValue(-1).build())).isEqualTo(0xFFFF_FFFFL);
  }

  @Test
  void nothingIsConvertedOrCutToFit() {
    assertRefused(ValueType.INT16, Metric.newBuilder().setIntValue(40000), "outside the range");
    assertRefused(ValueType.UINT16, Metric.newBuilder().setIntValue(-1), "outside the range");
    assertRefused(ValueType.UINT32, Metric.newBuilder().setLongValue(1L << 32), "outside the");
    assertRefused(ValueType.FLOAT, Metric.newBuilder().setDoubleValue(1), "field double_value");
    assertRefused(ValueType.BOOLEAN, Metric.newBuilder(), "without a value");
    assertRefused(
        ValueType.INT32,
        Metric.newBuilder().setDatatype(DataType.UInt32_VALUE).setIntValue(1),
        "expected Int32, not UInt32");
    assertRefused(
        ValueType.STRING,
        Metric.newBuilder().setStringValueBytes(ByteString.fromHex("e4")),
        "not UTF-8");
    assertThatThrownBy(() -> new MetricType(ValueType.INT16, 3, ZONE).get(packed(new byte[4])))
        .hasMessage("expected Int16Array with 3 elements");
  }

  private static void assertRefused(ValueType element, Metric.Builder metric, String cause) {
    assertThatThrownBy(() -> scalar(element).get(metric.build()))
        .isInstanceOf(Unfit.class)
        .hasMessageContaining(cause);
  }

  private static MetricType scalar(ValueType element) {
    return new MetricType(element, 0, ZONE);
  }

  private static Metric packed(byte[] bytes) {
    return Metric.newBuilder().setBytesValue(ByteString.copyFrom(bytes)).build();
  }

  private static String hex(ValueType element, Object... values) {
    Metric.Builder metric =
        new MetricType(element, values.length, ZONE).set(Metric.newBuilder(), values);
    return HexFormat.of().formatHex(metric.getBytesValue().toByteArray());
  }

  private Object anyArray(ValueType element, int length) {
    var values = (Object[]) Array.newInstance(element.javaClass(), length);
    Arrays.setAll(values, unused -> any(element));
    return values;
  }

  private Object any(ValueType element) {
    long bits = random.nextInt(8) == 0 ? random.nextInt(3) - 1 : random.nextLong();
    return switch (element) {
      case BOOLEAN -> bits < 0;
      case INT16 -> (short) bits;
      case UINT16 -> (int) bits & 0xFFFF;
      case INT32 -> (int) bits;
      case UINT32 -> bits & 0xFFFF_FFFFL;
      case INT64, UINT64 -> bits;
      case FLOAT -> Float.intBitsToFloat((int) bits);
      case DOUBLE -> Double.longBitsToDouble(bits);
      case STRING -> "Kühler 水".substring(random.nextInt(9));
      case BYTES -> new byte[] {(byte) bits, 0};
      case LOCAL_TIME -> LocalDateTime.ofEpochSecond((int) bits, 0, ZONE);
    };
  }
}
