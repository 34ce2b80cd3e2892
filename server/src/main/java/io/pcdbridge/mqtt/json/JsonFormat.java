package io.pcdbridge.mqtt.json;

import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.mqtt.PayloadFormat;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.MqttTopic;
import java.time.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Publishes each tag on a topic of its own, or each device's changes together. */
public final class JsonFormat implements PayloadFormat {
  /** Below the 128 kB at which some cloud brokers close the connection. */
  private static final int LARGEST_BATCH = 100_000;

  private final MqttSettings.Json json;
  private final PublishedTags tags;
  private final Predicate<String> ofOtherEntry;
  private final Clock clock;
  private final RetainedTopics retained;
  private final @Nullable JsonCommands commands;
  private @Nullable BrokerConnection connection;

  /** The readable tags as the subscribers know them. */
  private List<PublishedTags.Entry> announced = List.of();

  /**
   * Touches neither the disk nor the network yet.
   *
   * @param ofOtherEntry whether another entry of the {@code mqtt} list has this topic for a tag, on
   *     the same broker
   */
  public JsonFormat(
      MqttSettings settings,
      PublishedTags tags,
      CommandRunner runner,
      Predicate<String> ofOtherEntry,
      Clock clock) {
    this.json = (MqttSettings.Json) settings.format();
    this.tags = tags;
    this.ofOtherEntry = ofOtherEntry;
    this.clock = clock;
    retained = new RetainedTopics(settings, this::retainedTopics, ofOtherEntry);
    commands =
        settings.takesCommands()
            ? new JsonCommands(settings, tags, runner, ofOtherEntry, clock)
            : null;
  }

  @Override
  public OutgoingMessage will() {
    return status(JsonPayloads.will());
  }

  @Override
  public void connected(BrokerConnection opened) {
    connection = opened;
    announced = readable().toList();
    retained.clearUnused(opened);
    if (commands != null) {
      commands.connected(opened);
    }
  }

  @Override
  public boolean isReady() {
    return connection != null && (commands == null || commands.isSubscribed());
  }

  @Override
  public boolean hasBirths() {
    return false;
  }

  /** Only now, so that no retained value from before an outage is taken for a live one. */
  @Override
  public void upToDate() {
    publish(status(JsonPayloads.status("online", clock.millis())));
  }

  @Override
  public void live(List<ValueChange> changes) {
    publish(changes, json.batchTopic().orElse(json.topic()), false);
  }

  @Override
  public void historical(List<ValueChange> changes) {
    publish(changes, json.backlogTopic().or(json::batchTopic).orElse(json.topic()), true);
  }

  @Override
  public void received(IncomingMessage message) {
    if (commands != null) {
      commands.received(message);
    }
  }

  @Override
  public void tagsChanged() {
    retained.changed();
    if (commands != null) {
      commands.tagsChanged();
    }
    if (connection != null) {
      live(
          announced.stream()
              .map(PublishedTags.Entry::present)
              .filter(this::isGone)
              .map(this::removal)
              .toList());
      announced = readable().toList();
      retained.clearUnused(connection);
    }
  }

  @Override
  public void tick() {
    if (commands != null) {
      commands.tick();
    }
  }

  @Override
  public void stopping() {
    tick();
    publish(status(JsonPayloads.status("offline", clock.millis())));
  }

  @Override
  public void disconnected() {
    connection = null;
    if (commands != null) {
      commands.disconnected();
    }
  }

  private void publish(List<ValueChange> changes, MqttTopic topic, boolean historical) {
    if (json.batchTopic().isEmpty()) {
      for (ValueChange change : changes) {
        byte[] payload = JsonPayloads.single(change, historical);
        boolean retain = json.retain() && !historical;
        publish(new OutgoingMessage(topic.of(change.path()), payload, json.qos(), retain));
      }
    } else if (connection != null) {
      Map<String, List<ValueChange>> byDevice = new LinkedHashMap<>();
      for (ValueChange change : changes) {
        byDevice.computeIfAbsent(change.path().device(), unused -> new ArrayList<>()).add(change);
      }
      int largest = Math.min(LARGEST_BATCH, connection.largestMessage() / 2);
      byDevice.forEach(
          (device, own) -> {
            for (byte[] payload : JsonPayloads.batches(device, own, historical, largest)) {
              publish(new OutgoingMessage(topic.ofDevice(device), payload, json.qos(), false));
            }
          });
    }
  }

  private void publish(OutgoingMessage message) {
    if (connection != null) {
      connection.publish(message);
    }
  }

  private OutgoingMessage status(byte[] payload) {
    return new OutgoingMessage(json.statusTopic(), payload, 1, true);
  }

  private boolean isGone(ValueChange last) {
    TagPath path = last.path();
    PublishedTags.Entry now = tags.find(path);
    return (now == null || !now.tag().details().readable())
        && !ofOtherEntry.test(json.topic().of(path));
  }

  private ValueChange removal(ValueChange last) {
    return new ValueChange(
        last.path(), last.type(), null, Quality.CONFIGURATION_ERROR, clock.millis());
  }

  private Stream<PublishedTags.Entry> readable() {
    return tags.all().stream().filter(entry -> entry.tag().details().readable());
  }

  private Set<String> retainedTopics() {
    Set<String> topics = new LinkedHashSet<>(List.of(json.statusTopic()));
    if (json.retain()) {
      readable().forEach(entry -> topics.add(json.topic().of(entry.path())));
    }
    return topics;
  }
}
