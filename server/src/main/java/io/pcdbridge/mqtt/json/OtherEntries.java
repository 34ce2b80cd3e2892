package io.pcdbridge.mqtt.json;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttSettings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The topics of the entries that share a broker, so that none removes or answers for what is
 * another's. They are worked out at the first question. May be used from any thread.
 */
public final class OtherEntries {
  private final List<MqttSettings> entries;
  private final Plant plant;
  private final Map<String, Set<String>> topicsByEntry = new HashMap<>();

  public OtherEntries(List<MqttSettings> entries, Plant plant) {
    this.entries = entries;
    this.plant = plant;
  }

  public synchronized boolean use(String topic, MqttSettings asking) {
    return entries.stream()
        .filter(entry -> !entry.name().equals(asking.name()))
        .filter(entry -> entry.endpoint().broker().equals(asking.endpoint().broker()))
        .anyMatch(
            entry ->
                topicsByEntry.computeIfAbsent(entry.name(), name -> topics(entry)).contains(topic));
  }

  private Set<String> topics(MqttSettings entry) {
    Set<String> topics = new HashSet<>();
    if (entry.format() instanceof MqttSettings.Json json) {
      topics.add(json.statusTopic());
      for (Device device : plant.devices()) {
        for (Tag tag : device.configuredTags()) {
          TagPath path = TagPath.of(device, tag);
          if (entry.tags().includes(path)) {
            topics.add(json.topic().of(path));
          }
        }
      }
    }
    return topics;
  }
}
