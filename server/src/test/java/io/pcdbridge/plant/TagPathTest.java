package io.pcdbridge.plant;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TagPathTest {
  @ParameterizedTest
  @CsvSource({
    "boiler.Heating.Supply, Heating.Supply, false",
    "boiler@R100.3, R100.3, true",
    "boiler.a@b, a@b, false"
  })
  void splitsAtTheEndOfTheDeviceName(String text, String name, boolean raw) {
    var path = new TagPath("boiler", name, raw);
    assertThat(TagPath.parse(text)).contains(path);
    assertThat(TagPath.parseNodeId(path.nodeId())).contains(path);
    assertThat(path).hasToString(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "boiler", "boiler.", "boiler@", ".Supply", "@Devices"})
  void needsADeviceAndAName(String text) {
    assertThat(TagPath.parse(text)).isEmpty();
  }
}
