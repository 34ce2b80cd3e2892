package io.pcdbridge.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParseException;
import com.google.gson.stream.JsonWriter;
import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.States;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonValuesTest {
  private record Shape(ValueType type, int length, States states) implements Codec {
    Shape(ValueType type) {
      this(type, 0, States.NONE);
    }

    @Override
    public int elementCells() {
      return 1;
    }

    @Override
    public Object decode(int[] cells, int from) {
      throw new UnsupportedOperationException();
    }

    @Override
    public int[] encode(Object value) {
      throw new UnsupportedOperationException();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          BOOLEAN | 1                      | true
          INT16   | -32768                 | -32768
          INT16   | 2.20e1                 | 22
          UINT64  | 18446744073709551615   | 18446744073709551615
          INT64   | "9007199254740993"     | 9007199254740993
          FLOAT   | 21.1                   | 21.1
          STRING  | "22"                   | "22"
          """)
  void takes(ValueType type, String given, String taken) throws IOException {
    assertThat(json(type, take(new Shape(type), given))).isEqualTo(taken);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          BOOLEAN | 2              | TYPE
          BOOLEAN | "false"        | TYPE
          INT16   | 22.5           | TYPE
          INT16   | 32768          | RANGE
          INT16   | true           | TYPE
          INT16   | "22"           | TYPE
          INT16   | [22]           | TYPE
          UINT16  | -1             | RANGE
          INT64   | 1e999999999    | RANGE
          INT64   | 1e99999999999  | TYPE
          FLOAT   | 1e39           | RANGE
          DOUBLE  | null           | TYPE
          DOUBLE  | "NaN"          | TYPE
          STRING  | 22             | TYPE
          """)
  void refuses(ValueType type, String given, Unfit.Reason reason) {
    assertThatThrownBy(() -> take(new Shape(type), given))
        .isInstanceOfSatisfying(Unfit.class, unfit -> assertThat(unfit.reason()).isEqualTo(reason));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "22,5",
        "22 5",
        "on",
        "022",
        "NaN",
        "{\"value\":1,\"value\":0}",
        "[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]"
      })
  void whatCouldBeReadInTwoWaysIsNoJson(String text) {
    assertThatThrownBy(() -> StrictJson.parse(text)).isInstanceOf(JsonParseException.class);
  }

  @Test
  void aStateIsTakenByItsOwnName() {
    var contact =
        new Shape(ValueType.BOOLEAN, 0, new States(new TreeMap<>(Map.of(0L, "On", 1L, "Off"))));
    assertThat(take(contact, "\"on\"")).isEqualTo(false);
    assertThatThrownBy(() -> take(contact, "\"Auto\"")).isInstanceOf(Unfit.class);
  }

  @Test
  void anArrayMustBeWhole() {
    var three = new Shape(ValueType.INT32, 3, States.NONE);
    assertThat(take(three, "[1,2,3]")).isEqualTo(new Integer[] {1, 2, 3});
    assertThatThrownBy(() -> take(three, "[1,2]")).hasMessageContaining("an array of 3");
  }

  @Test
  void whatIsReadCanBeWrittenBackUnchanged() throws IOException {
    var random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      long bits = random.nextLong();
      Map<ValueType, Number> values =
          Map.of(
              ValueType.INT64,
              bits,
              ValueType.UINT64,
              bits,
              ValueType.FLOAT,
              Float.intBitsToFloat((int) bits & ~(1 << 23)),
              ValueType.DOUBLE,
              Double.longBitsToDouble(bits & ~(1L << 52)));
      for (var value : values.entrySet()) {
        assertThat(take(new Shape(value.getKey()), json(value.getKey(), value.getValue())))
            .isEqualTo(value.getValue());
      }
    }
  }

  @Test
  void aSampleIsAlwaysValidJson() throws IOException {
    var text = new StringWriter();
    var out = new JsonWriter(text).beginObject();
    SampleJson.fields(out, ValueType.FLOAT, new Float[] {Float.NaN, 1.5f}, "Good", 1000);
    out.endObject();
    assertThat(text)
        .hasToString(
            "{\"value\":[\"NaN\",1.5],\"quality\":\"Good\",\"time\":\"1970-01-01T00:00:01.000Z\"}");
  }

  private static Object take(Codec codec, String text) {
    return JsonValues.of(codec, StrictJson.parse(text));
  }

  private static String json(ValueType type, Object value) throws IOException {
    var text = new StringWriter();
    SampleJson.value(new JsonWriter(text), type, value);
    return text.toString();
  }
}
