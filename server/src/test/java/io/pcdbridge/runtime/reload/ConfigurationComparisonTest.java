package io.pcdbridge.runtime.reload;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.settings.Differences;
import io.pcdbridge.settings.ServerSettings;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationComparisonTest {
  private static final String PLANT =
      """
      server { port = 1 }, web { port = 2 }, history { keep = 3d }
      channels = [{ name = lan, protocol = modbus, link = "tcp://192.0.2.1:502", attempts = 2, devices = [
        { name = d, station = 1, order = ABCD, tags = [
          { name = Set, address = holding 0, type = int32, access = rw }
          { name = Seen, address = holding 9 } ] } ] }]
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          holding 0   | holding 2                      | d.Set: address from holding 0 to holding 2
          int32       | uint32                         | d.Set: type from int32 to uint32
          int32       | int32, scale = 0.1             | d.Set: scale from none to 0.1
          int32       | int32, max = 80                | d.Set: max from none to 80
          int32       | int32, unit = bar              | d.Set: unit from none to bar
          int32       | int32, write-address = holding 4 | d.Set: write-address from none to holding 4
          int32       | int32, states { 0 = Off }      | d.Set: states from none to 0=Off
          ABCD        | CDAB                           | d.Set: order from ABCD to CDAB
          station = 1 | station = 2                    | d.Set: station from 1 to 2
          192.0.2.1   | 192.0.2.2                      | d.Set: link from tcp://192.0.2.1:502 to tcp://192.0.2.2:502
          ABCD        | ABCD, wide-registers = "holding 0-5" | d.Set: wide-registers from none to 32 bits
          ABCD        | ABCD, max-write-words = 1      | d.Set: write limit from none to 1
          ABCD        | ABCD, register-write-function = 6 | d.Set: write limit from none to 1
          ABCD        | ABCD, repeat-writes = true     | d.Set: repeat-writes from none to true
          access = rw | access = r                     | d.Set: access from rw to r
          holding 9   | holding 9, access = rw         | d.Seen: access from r to rw
          """)
  void aWritableTagThatMeansSomethingElseIsNamed(String old, String now, String line) {
    assertThat(after(old, now).writableTagLines()).containsExactly("writable tag " + line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int32        | int32, history = true            | device d changed: 1 tag changed (Set)
          int32        | int32, alarm.high = 9            | device d changed: 1 tag changed (Set)
          int32        | int32, description = new         | device d changed: 1 tag changed (Set)
          holding 9    | holding 8                        | device d changed: 1 tag changed (Seen)
          Seen         | Other                            | device d changed: 1 tag added (Other); 1 tag removed (Seen)
          ABCD         | ABCD, enabled = false            | device d changed: enabled from true to false
          ABCD         | ABCD, wide-registers = "holding 9" | device d changed: its keys or its channel's; 2 tags changed (Set, Seen)
          attempts = 2 | attempts = 3                     | device d changed: its keys or its channel's
          attempts = 2 | attempts = 2, record.file = a.pcap | channel lan changed
          port = 1     | port = 1, read-only = true       | server.read-only changed
          port = 1     | port = 4                         | server.port changed
          port = 2     | port = 4                         | web changed
          3d           | 4d                               | history changed
          """)
  void anyOtherChangeIsShownButAlarmsNobody(String old, String now, String line) {
    assertThat(after(old, now).lines()).contains(line);
    assertThat(after(old, now).writableTags()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"framing = rtu", "mask-write = true", "register-write-function = 16"})
  void aKeyOfTheDriverIsNoticedByItsTelegram(String key) {
    String bit = PLANT.replace("holding 0, type = int32", "holding 0.3");
    assertThat(
            ConfigurationComparison.between(read(bit), read(bit.replace("attempts = 2", key)))
                .writableTagLines())
        .singleElement()
        .asString()
        .startsWith("writable tag d.Set: telegram for a zero from 0000000000060106");
  }

  @Test
  void aStartNamesATagThatHasBecomeWritable() {
    var now = read(PLANT.replace("holding 9", "holding 9, access = rw")).plant();
    assertThat(LastRun.of(read(PLANT).plant()).changesIn(now))
        .extracting(Differences.TagChange::tag)
        .containsExactly("d.Seen");
  }

  @Test
  void layoutAndCommentsAreNoChange() {
    assertThat(after("devices = [", "devices : [ # the boiler house").isEmpty()).isTrue();
  }

  @Test
  void aHeartbeatThatMovesIsNamed() {
    String beating = PLANT.replace("order = ABCD", "heartbeat.address = holding 20");
    assertThat(
            ConfigurationComparison.between(
                    read(beating), read(beating.replace("holding 20", "holding 21")))
                .writableTagLines())
        .containsExactly("writable tag d (heartbeat): address from holding 20 to holding 21");
  }

  @Test
  void eachOfManyTagsIsNamedInFewLines() {
    String many =
        PLANT.replace(
            "tags = [",
            IntStream.range(100, 150)
                .mapToObj("{ name = T%d, address = holding %<d, access = rw }\n"::formatted)
                .collect(Collectors.joining("", "tags = [", "")));
    var lines =
        ConfigurationComparison.between(
                read(many), read(many.replace("station = 1", "station = 2")))
            .writableTagLines();
    assertThat(lines).hasSize(3);
    IntStream.range(100, 150)
        .forEach(number -> assertThat(lines.toString()).contains("d.T" + number));
  }

  /** A setting that the comparison does not know would be applied without a confirmation. */
  @Test
  void theComparisonKnowsEverySetting() {
    assertThat(Configuration.class.getRecordComponents())
        .extracting(RecordComponent::getName)
        .as("add the new block to ConfigurationComparison.settings, and here")
        .containsOnly(
            "server",
            "web",
            "history",
            "mqtt",
            "redundancy",
            "plant",
            "sources",
            "summaries",
            "notes");
    assertThat(ServerSettings.class.getRecordComponents())
        .as("add the new key to ServerSettings.keysChangedFrom or keysNeedingRestart")
        .hasSize(14);
  }

  private static Differences after(String old, String now) {
    return ConfigurationComparison.between(read(PLANT), read(PLANT.replace(old, now)));
  }

  private static Configuration read(String hocon) {
    return new ConfigurationReader(Drivers.load()).parse(hocon, Path.of("target"));
  }
}
