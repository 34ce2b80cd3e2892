package io.pcdbridge.mqtt.sparkplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.access.Role;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.settings.MqttSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/** An edge node with neither a broker nor a running plant, on a clock that the test moves. */
final class EdgeNodeRig {
  static final String DEVICES =
      """
      { name = boiler, station = 1, tags = [
        { name = Heating.Supply, address = R 0, access = rw, unit = "°C", min = 5, max = 90
          description = "To the radiators" }
        { name = Pump, address = F 0, access = rw }
        { name = Hours, address = R 1, access = r }
        { name = Reset, address = F 1, access = w } ] }
      { name = "hall/2", station = 2, tags = [ { name = Fan, address = F 0, access = rw } ] }
      """;
  static final MqttSettings.Sparkplug KEYS =
      new MqttSettings.Sparkplug("site", "gateway", Optional.empty(), true, true);

  final PublishedTags tags = new PublishedTags(path -> true, 0);
  final SparkplugFormat format;
  RecordedConnection connection;
  long now = 1_000_000;
  private long nanos;

  EdgeNodeRig(Path directory, MqttSettings.Sparkplug keys, String devices) {
    tags.follow(devices(devices), now);
    var settings =
        new MqttSettings(
            "it",
            null,
            keys,
            path -> true,
            Duration.ofSeconds(1),
            0,
            Role.OPERATOR,
            Duration.ofSeconds(5),
            directory,
            0);
    InstantSource time = () -> Instant.ofEpochMilli(now);
    var runner = new CommandRunner(settings, null, null, Runnable::run, () -> nanos);
    format =
        new SparkplugFormat(settings, tags, runner, time.withZone(ZoneOffset.UTC), () -> nanos);
  }

  static List<Device> devices(String hocon) {
    String plant =
        "channels = [{ name = lan, protocol = sbus, link = \"udp://127.0.0.1:1\", devices = [%s] }]";
    return new ConfigurationReader(Drivers.load())
        .parse(plant.formatted(hocon), Path.of(""))
        .plant()
        .devices();
  }

  /** Gives the bdSeq of the will. The subscription is not acknowledged yet. */
  long open() {
    Payload will = RecordedConnection.Sent.of(format.will()).payload();
    connection = new RecordedConnection();
    format.connected(connection);
    return will.getMetrics(0).getLongValue();
  }

  long connect() {
    long bdSeq = open();
    connection.subscription.complete(null);
    return bdSeq;
  }

  void pass(Duration time) {
    now += time.toMillis();
    nanos += time.toNanos();
    format.tick();
  }

  void reload(String devices) {
    tags.follow(devices(devices), now);
    format.tagsChanged();
  }

  /** Becomes the tag's present value, a millisecond after the last. */
  ValueChange change(String tag, Object value, Quality quality) {
    TagPath path = TagPath.parse(tag).orElseThrow();
    var sample = new Sample(value, quality, ++now);
    return tags.accept(new TagUpdate(path, tags.find(path).tag(), sample, 0));
  }

  ValueChange good(String tag, Object value) {
    return change(tag, value, Quality.GOOD);
  }

  ValueChange silent(String tag) {
    return change(tag, null, Quality.NO_COMMUNICATION);
  }

  void live(ValueChange... changes) {
    format.live(List.of(changes));
  }

  void state(String json) {
    format.received(
        new IncomingMessage("spBv1.0/STATE/scada", json.getBytes(UTF_8), true, false, 0));
  }

  void askForRebirth(boolean value, boolean retained) {
    byte[] payload =
        Payload.newBuilder()
            .addMetrics(Metric.newBuilder().setName(NodeMessages.REBIRTH).setBooleanValue(value))
            .build()
            .toByteArray();
    format.received(new IncomingMessage("spBv1.0/site/NCMD/gateway", payload, retained, false, 0));
  }
}
