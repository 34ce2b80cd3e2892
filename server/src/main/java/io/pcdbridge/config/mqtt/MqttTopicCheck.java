package io.pcdbridge.config.mqtt;

import static io.pcdbridge.settings.MqttSettings.Json.COMMAND_SUFFIX;
import static io.pcdbridge.settings.MqttSettings.Json.RESULT_SUFFIX;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.MqttTopic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds topics that would have two meanings on one broker, also between entries. */
public final class MqttTopicCheck {
  private static final String BATCH = "a batch";
  private static final String TWO_TAKERS =
      "the entry `%s` also takes commands on `%s`; if both reach one broker, or bridged ones, each"
          + " command is carried out twice, so give each entry its own `topic`";

  private final Map<String, Map<String, Use>> byBroker = new HashMap<>();
  private final Map<String, String> commandTakers = new HashMap<>();
  private final List<String> clashes = new ArrayList<>();

  /** The subject is a tag's path, or words for what else has the topic. */
  private record Use(String entry, Object subject) {
    String describe(String reading) {
      return (subject instanceof TagPath ? "the tag `" + subject + "`" : subject)
          + (entry.equals(reading) ? "" : " of the entry `" + entry + "`");
    }
  }

  /** Adds an entry's topics, and gives its fault if it has one. */
  public Optional<String> add(MqttSettings settings, Plant plant) {
    if (!(settings.format() instanceof MqttSettings.Json json)) {
      return Optional.empty();
    }
    clashes.clear();
    String name = settings.name();
    Map<String, Use> uses =
        byBroker.computeIfAbsent(settings.endpoint().broker(), unused -> new LinkedHashMap<>());
    claim(uses, json.statusTopic(), new Use(name, "the status"));
    for (Device device : plant.devices()) {
      for (Tag tag : device.configuredTags()) {
        TagPath path = TagPath.of(device, tag);
        if (settings.tags().includes(path)) {
          claimTag(uses, settings, json, path);
        }
      }
    }
    uses.forEach(
        (topic, use) -> {
          findCommandOf(uses, topic, use, COMMAND_SUFFIX, "commands", name);
          findCommandOf(uses, topic, use, RESULT_SUFFIX, "results", name);
        });
    return clashes.stream()
        .findFirst()
        .map(
            first ->
                first
                    + (clashes.size() > 1
                        ? ", and " + (clashes.size() - 1) + " more topics clash"
                        : "")
                    + "; rename a tag, `exclude` it, or change `topic`");
  }

  /**
   * Warns if an earlier entry takes commands on one of this entry's topics. One broker can have
   * several names and ports, and brokers can be bridged, so only the user knows if that is safe.
   */
  public Optional<String> addCommands(MqttSettings settings, Plant plant) {
    if (!settings.takesCommands() || !(settings.format() instanceof MqttSettings.Json json)) {
      return Optional.empty();
    }
    Set<String> own =
        plant.devices().stream()
            .flatMap(device -> device.configuredTags().stream().map(tag -> TagPath.of(device, tag)))
            .filter(settings.tags()::includes)
            .map(path -> json.topic().of(path) + COMMAND_SUFFIX)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Optional<String> warning =
        own.stream()
            .filter(commandTakers::containsKey)
            .findFirst()
            .map(topic -> TWO_TAKERS.formatted(commandTakers.get(topic), topic));
    own.forEach(topic -> commandTakers.putIfAbsent(topic, settings.name()));
    return warning;
  }

  private void claimTag(
      Map<String, Use> uses, MqttSettings settings, MqttSettings.Json json, TagPath path) {
    var use = new Use(settings.name(), path);
    if (json.batchTopic().isEmpty() || settings.takesCommands()) {
      claim(uses, json.topic().of(path), use);
    }
    // A batch names its device, so several devices may share a topic.
    Use owner = json.batchTopic().isEmpty() ? use : new Use(settings.name(), BATCH);
    for (Optional<MqttTopic> other : List.of(json.batchTopic(), json.backlogTopic())) {
      other.ifPresent(topic -> claim(uses, topic.of(path), owner));
    }
  }

  private void claim(Map<String, Use> uses, String topic, Use use) {
    Use first = uses.putIfAbsent(topic, use);
    boolean batches = first != null && BATCH.equals(first.subject) && BATCH.equals(use.subject);
    if (first != null && !first.equals(use) && !batches) {
      clashes.add(
          "%s and %s would share the topic `%s`"
              .formatted(first.describe(use.entry), use.describe(use.entry), topic));
    }
  }

  private void findCommandOf(
      Map<String, Use> uses, String topic, Use use, String suffix, String what, String reading) {
    Use owner =
        topic.endsWith(suffix)
            ? uses.get(topic.substring(0, topic.length() - suffix.length()))
            : null;
    if (owner != null
        && owner.subject instanceof TagPath
        && (owner.entry.equals(reading) || use.entry.equals(reading))) {
      clashes.add(
          "%s would have the topic `%s`, which is for the %s of %s"
              .formatted(use.describe(reading), topic, what, owner.describe(reading)));
    }
  }
}
