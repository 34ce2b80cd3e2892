package io.pcdbridge.mqtt.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import java.util.List;
import org.junit.jupiter.api.Test;

class JsonPayloadsTest {
  @Test
  void aChangeReadsTheSameAloneAndInABatch() {
    for (ValueChange change :
        List.of(
            change(ValueType.BOOLEAN, true),
            change(ValueType.UINT64, -1L),
            change(ValueType.FLOAT, 1e-7f),
            change(ValueType.DOUBLE, Double.NaN),
            change(ValueType.STRING, "\"K\u00fcche\"\n\\"),
            change(ValueType.BYTES, new byte[] {1, -1}),
            change(ValueType.FLOAT, new Float[] {1.5f, Float.NEGATIVE_INFINITY}),
            change(ValueType.INT16, null))) {
      for (boolean historical : List.of(false, true)) {
        String fields = new String(JsonPayloads.single(change, historical), UTF_8).substring(1);
        assertThat(JsonPayloads.batches("d", List.of(change), historical, 1000).get(0))
            .asString(UTF_8)
            .isEqualTo("{\"device\":\"d\",\"values\":[{\"tag\":\"t\"," + fields + "]}");
      }
    }
  }

  @Test
  void eachChangeHasItsOwnTime() {
    for (int millis : new int[] {0, 0, 1, 0, 9}) {
      var change = new ValueChange(TagPath.of("d", "t"), ValueType.INT32, 1, Quality.GOOD, millis);
      assertThat(JsonPayloads.single(change, false))
          .asString(UTF_8)
          .endsWith("\"1970-01-01T00:00:00.00" + millis + "Z\"}");
    }
  }

  private static ValueChange change(ValueType type, Object value) {
    Quality quality = value == null ? Quality.CONFIGURATION_ERROR : Quality.GOOD;
    return new ValueChange(TagPath.of("d", "t"), type, value, quality, 1_772_435_704_120L);
  }
}
