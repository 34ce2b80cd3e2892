package io.pcdbridge.mqtt.sparkplug;

import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.DEVICES;
import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.KEYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.sparkplug.RecordedConnection.Sent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.settings.MqttSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceLifeTest {
  private static final String SUPPLY = "boiler.Heating.Supply";
  private static final String HOURS = "boiler.Hours";
  private static final String FAN = "hall/2.Fan";

  @TempDir Path directory;
  private EdgeNodeRig node;

  @BeforeEach
  void start() {
    node = new EdgeNodeRig(directory, KEYS, DEVICES);
  }

  @Test
  void aBirthHasEveryTagAndOnlyWhatWasReadIsGood() {
    node.good(SUPPLY, 21);
    node.change(HOURS, 7, Quality.LAST_USABLE_VALUE);
    node.connect();

    List<Metric> birth = node.connection.news().get(1).payload().getMetricsList();
    assertThat(birth)
        .extracting(Metric::getName)
        .containsExactly("Heating/Supply", "Pump", "Hours", "Reset");
    assertThat(birth)
        .extracting(DeviceLifeTest::shown)
        .containsExactly("21", "null 0", "7 500", "null 0");
    assertThat(birth.get(0).getProperties().getKeysList())
        .containsExactly("engUnit", "engLow", "engHigh", "documentation");
    assertThat(birth.get(2).getProperties().getKeysList()).containsExactly("Quality", "readOnly");
  }

  @Test
  void goodIsSpelledOutOnlyAfterAnotherQuality() {
    connect();
    node.live(
        node.good(SUPPLY, 1),
        node.good(SUPPLY, 2),
        node.change(SUPPLY, null, Quality.SENSOR_FAILURE),
        node.good(SUPPLY, 3));
    assertThat(newValues()).containsExactly("DDATA [1 192, 2, null 0, 3 192]");
  }

  @Test
  void aDeviceDiesWithItsLastAnsweredTagAndIsBornWithItsFirst() {
    node.good(SUPPLY, 1);
    node.good(HOURS, 2);
    connect();
    node.live(node.silent(SUPPLY));
    node.live(node.silent(HOURS));
    node.live(node.silent("boiler.Pump"));
    assertThat(newValues()).containsExactly("DDATA [null 0]", "DDATA [null 0]", "DDEATH []");

    node.live(node.good(SUPPLY, 3), node.good(HOURS, 4), node.good(SUPPLY, 5));
    assertThat(newValues()).containsExactly("DBIRTH [3, null 0, 4, null 0]", "DDATA [5]");
  }

  @Test
  void aSilentDeviceIsBornOnlyForAsLongAsItsOldChangesArrive() {
    ValueChange old = node.good(SUPPLY, 1);
    node.silent(SUPPLY);
    node.connect();
    assertThat(node.connection.newTitles()).containsExactly("NBIRTH", "DBIRTH hall%2F2");

    node.format.historical(List.of(old));
    node.pass(NodeSession.HISTORY_PAUSE);
    node.format.historical(List.of(old));
    node.pass(NodeSession.HISTORY_PAUSE);
    assertThat(newValues())
        .containsExactly(
            "DBIRTH [null 0, null 0, null 0, null 0]", "DDATA [old 1]", "DDATA [old 1]");
    node.pass(NodeSession.HISTORY_PAUSE);
    assertThat(newValues()).containsExactly("DDEATH []");
  }

  @Test
  void anOldChangeNeedsAMetricOfItsType() {
    ValueChange retyped = node.good(SUPPLY, 1);
    ValueChange nowAnArray = node.good(HOURS, 1);
    ValueChange deviceGone = node.good(FAN, true);
    ValueChange kept = node.good("boiler.Pump", true);
    connect();
    node.reload(
        DEVICES
            .replace("R 0,", "R 0, type = float32,")
            .replace("R 1,", "R 1, length = 2,")
            .replace("hall/2", "roof"));

    assertThat(List.of(retyped, nowAnArray, deviceGone, kept))
        .filteredOn(node.format::accepts)
        .containsExactly(kept);
  }

  @Test
  void liveValuesAreInTimeOrderAndNotOlderThanTheirBirth() {
    ValueChange beforeBirth = node.good("boiler.Pump", true);
    long birth = node.now += 50;
    connect();
    ValueChange first = node.good(HOURS, 1);
    node.live(node.good(SUPPLY, 2), first, beforeBirth);

    assertThat(node.connection.news().get(0).payload().getMetricsList())
        .extracting(Metric::getTimestamp)
        .containsExactly(birth, birth + 1, birth + 2);
  }

  @Test
  void twoValuesOfAMetricNeverShareATime() {
    ValueChange first = node.good(SUPPLY, 1);
    ValueChange second = node.good(SUPPLY, 2);
    node.good(SUPPLY, 0);
    long birth = node.now += 50;
    connect();
    node.live(first, second, second);

    assertThat(node.connection.news().get(0).payload().getMetricsList())
        .extracting(Metric::getTimestamp)
        .containsExactly(birth + 1, birth + 2, birth + 2);
  }

  @Test
  void aClockThatIsSetBackDoesNotSwapTwoValues() {
    connect();
    ValueChange older = node.good(SUPPLY, 1);
    node.now -= 60_000;
    node.live(older, node.good(SUPPLY, 2));
    assertThat(newValues()).containsExactly("DDATA [1 192]", "DDATA [2]");
  }

  @Test
  void manyChangesAreSplitIntoMessagesThatBrokersTake() {
    connect();
    node.format.live(IntStream.range(0, 5000).mapToObj(i -> node.good(SUPPLY, i)).toList());

    List<Sent> news = node.connection.news();
    assertThat(news)
        .hasSizeBetween(2, 3)
        .allMatch(sent -> sent.payload().getSerializedSize() <= NodeMessages.MOST_DATA_BYTES);
    assertThat(news.stream().flatMap(sent -> sent.payload().getMetricsList().stream()))
        .extracting(Metric::getIntValue)
        .isEqualTo(IntStream.range(0, 5000).boxed().toList());
  }

  @Test
  void aBirthThatTheBrokerCannotTakeCostsOnlyItsOwnDevice() {
    node.open();
    node.connection.largest = 200;
    node.connection.subscription.complete(null);
    ValueChange ofLarge = node.good(SUPPLY, 1);
    node.live(ofLarge, node.good(FAN, true));

    assertThat(node.connection.sent)
        .extracting(sent -> sent.payload().getSeq() + " " + sent.title())
        .containsExactly("0 NBIRTH", "1 DBIRTH hall%2F2", "2 DDATA hall%2F2");
    assertThat(node.format.accepts(ofLarge)).isFalse();
  }

  @Test
  void aliasesAndTypesCanBeLeftOut() {
    var keys = new MqttSettings.Sparkplug("site", "gateway", Optional.empty(), false, false);
    node = new EdgeNodeRig(directory, keys, DEVICES);
    node.connect();
    node.live(node.good(SUPPLY, 1));

    List<Sent> news = node.connection.news();
    assertThat(news.get(1).payload().getMetricsList())
        .noneMatch(Metric::hasAlias)
        .allMatch(Metric::hasDatatype);
    assertThat(news.get(3).payload().getMetrics(0))
        .returns("Heating/Supply", Metric::getName)
        .returns(false, Metric::hasAlias)
        .returns(false, Metric::hasDatatype);
  }

  @Test
  void afterAnyEventsAHostTakesForGoodExactlyWhatIsGood() {
    var random = new Random(17);
    var host = new Host();
    List<ValueChange> past = new ArrayList<>();
    node.connect();
    for (int step = 0; step < 2000; step++) {
      List<ValueChange> changes = new ArrayList<>();
      for (int i = random.nextInt(4); i > 0; i--) {
        String tag = random.nextBoolean() ? SUPPLY : HOURS;
        ValueChange change =
            switch (random.nextInt(6)) {
              case 0, 1, 2 -> node.silent(tag);
              case 3 -> node.change(tag, step, Quality.LAST_USABLE_VALUE);
              default -> node.good(tag, step);
            };
        Optional.ofNullable(change).ifPresent(changes::add);
      }
      node.format.live(changes);
      past.addAll(changes);
      if (random.nextInt(400) == 0) {
        node.askForRebirth(true, false);
      } else if (random.nextInt(4) == 0 && !past.isEmpty()) {
        node.format.historical(List.of(past.get(random.nextInt(past.size()))));
      } else {
        node.pass(NodeSession.HISTORY_PAUSE);
      }

      node.connection.news().forEach(host::take);
      Map<String, Object> good = new HashMap<>();
      node.tags.all().stream()
          .filter(entry -> entry.present().quality() == Quality.GOOD)
          .forEach(
              entry -> good.put(entry.tag().name().replace('.', '/'), entry.present().value()));
      assertThat(host.good).as("step %d", step).isEqualTo(good);
    }
  }

  /** Follows the boiler, and fails on a break in the order of messages. */
  private static final class Host {
    final Map<String, Object> good = new HashMap<>();
    private final Map<Long, String> names = new HashMap<>();
    private long seq;

    void take(Sent sent) {
      String title = sent.title();
      seq = title.equals("NBIRTH") ? 0 : (seq + 1) % 256;
      assertThat(sent.payload().getSeq()).isEqualTo(seq);
      if (title.equals("NBIRTH") || title.equals("DDEATH boiler")) {
        good.clear();
        names.clear();
      } else if (title.equals("DBIRTH boiler")) {
        assertThat(names).isEmpty();
        sent.payload().getMetricsList().forEach(born -> names.put(born.getAlias(), born.getName()));
      }
      if (title.endsWith("boiler")) {
        sent.payload().getMetricsList().forEach(this::take);
      }
    }

    private void take(Metric metric) {
      assertThat(names).containsKey(metric.getAlias());
      if (!metric.getIsHistorical()) {
        boolean isGood = quality(metric).orElse(192) == 192;
        good.compute(
            names.get(metric.getAlias()), (name, old) -> isGood ? metric.getIntValue() : null);
      }
    }
  }

  private void connect() {
    node.connect();
    node.connection.news();
  }

  private List<String> newValues() {
    return node.connection.news().stream()
        .map(
            sent ->
                sent.title().split(" ", -1)[0]
                    + " "
                    + sent.payload().getMetricsList().stream().map(DeviceLifeTest::shown).toList())
        .toList();
  }

  /** The value, and the quality if it has one. */
  private static String shown(Metric metric) {
    return (metric.getIsHistorical() ? "old " : "")
        + (metric.getIsNull() ? "null" : metric.getIntValue())
        + quality(metric).map(code -> " " + code).orElse("");
  }

  private static Optional<Integer> quality(Metric metric) {
    int at = metric.getProperties().getKeysList().indexOf("Quality");
    return at < 0
        ? Optional.empty()
        : Optional.of(metric.getProperties().getValues(at).getIntValue());
  }
}
