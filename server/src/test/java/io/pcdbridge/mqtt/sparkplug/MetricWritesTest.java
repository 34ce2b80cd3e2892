package io.pcdbridge.mqtt.sparkplug;

import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.DEVICES;
import static io.pcdbridge.mqtt.sparkplug.EdgeNodeRig.KEYS;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.scan.Quality;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MetricWritesTest {
  private static final String NO_SUCH = "the device's present birth has no such metric";

  private final PublishedTags tags = new PublishedTags(path -> true, 0);
  private NodeMetrics metrics = new NodeMetrics(KEYS);

  @BeforeEach
  void start() {
    load(DEVICES);
  }

  @Test
  void aMetricIsFoundByAliasOrByNameOrByBoth() {
    assertThat(
            outcomes(
                on("Pump"),
                Metric.newBuilder().setName("Heating/Supply").setAlias(0).setIntValue(40),
                on("Reset").setName("Reset").setDatatype(DataType.Boolean_VALUE)))
        .containsExactly("boiler.Pump = true", "boiler.Heating.Supply = 40", "boiler.Reset = true");
  }

  @Test
  void whatIsInDoubtIsRefused() {
    assertThat(outcomes(on("Pump").setName("Reset")))
        .containsExactly("the name and the alias are not of one metric");
    assertThat(outcomes(on("Pump").setName("Pumpe"))).containsExactly(NO_SUCH);
    assertThat(outcomes(on("Pump").clearAlias())).containsExactly(NO_SUCH);
    assertThat(outcomes(on("Pump").setAlias(metrics.device("hall/2").named("Fan").alias())))
        .containsExactly(NO_SUCH);
    assertThat(outcomes(on("Pump").setIsNull(true))).containsExactly("a null cannot be written");
    assertThat(outcomes(on("Pump").setIsHistorical(true)))
        .containsExactly("a historical value is no command");
    assertThat(outcomes(on("Pump").setDatatype(DataType.Int32_VALUE)))
        .containsExactly("expected Boolean, not Int32");
  }

  @Test
  void aValueThatItsSenderDoesNotTrustIsRefused() {
    for (Quality quality : List.of(Quality.NO_COMMUNICATION, Quality.LAST_USABLE_VALUE)) {
      assertThat(outcomes(on("Pump").setProperties(MetricProperties.of(quality))))
          .containsExactly("a value whose `Quality` is bad or stale is no command");
    }
    assertThat(outcomes(on("Pump").setProperties(MetricProperties.of(Quality.GOOD))))
        .containsExactly("boiler.Pump = true");
  }

  @Test
  void oneRefusedMetricStopsItsWholeMessage() {
    String stopped = "another metric of the same message is refused";
    assertThat(outcomes(on("Pump"), on("Reset").setIsNull(true))).startsWith(stopped);
    assertThat(outcomes(on("Pump"), on("Hours").setIntValue(0))).startsWith(stopped);
  }

  @Test
  void anAliasOutlivesAReloadOnlyWithItsUnchangedTag() {
    Metric.Builder pump = on("Pump");
    Metric.Builder reset = on("Reset");
    load(DEVICES.replace("Pump, address = F 0", "Pump, address = F 9"));
    assertThat(outcomes(pump)).containsExactly(NO_SUCH);
    assertThat(outcomes(reset)).containsExactly("boiler.Reset = true");

    load(DEVICES.replace("Reset", "Drain"));
    assertThat(outcomes(pump, reset)).containsExactly(NO_SUCH, NO_SUCH);
  }

  @Test
  void noAliasOutlivesARestart() {
    Metric.Builder pump = on("Pump");
    metrics = new NodeMetrics(KEYS);
    load(DEVICES);
    assertThat(outcomes(pump)).containsExactly(NO_SUCH);
  }

  @Test
  void aWaitingCommandDoesNotFollowItsTagToAnotherAddress() {
    TagCommand waiting =
        MetricWrites.of(metrics.device("boiler"), List.of(on("Pump").build())).get(0);
    load(DEVICES.replace("Pump, address = F 0", "Pump, address = F 9"));
    assertThat(outcome(waiting)).isEqualTo("a reload has changed the tag since its birth");
  }

  private void load(String devices) {
    tags.follow(EdgeNodeRig.devices(devices), 0);
    metrics.follow(tags);
  }

  private Metric.Builder on(String name) {
    long alias = metrics.device("boiler").named(name).alias();
    return Metric.newBuilder().setAlias(alias).setBooleanValue(true);
  }

  private List<String> outcomes(Metric.Builder... sent) {
    List<Metric> built = Stream.of(sent).map(Metric.Builder::build).toList();
    return MetricWrites.of(metrics.device("boiler"), built).stream().map(this::outcome).toList();
  }

  private String outcome(TagCommand command) {
    PublishedTags.Entry entry = tags.find(command.path());
    try {
      return command.path()
          + " = "
          + command.conversion().valueFor(entry == null ? null : entry.tag());
    } catch (WriteAttempt.Invalid refusal) {
      return refusal.getMessage();
    }
  }
}
