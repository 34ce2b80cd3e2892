package io.pcdbridge.runtime.reload;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.settings.Differences;
import io.pcdbridge.settings.Differences.DeviceChange;
import io.pcdbridge.settings.Differences.KeyChange;
import io.pcdbridge.settings.Differences.Kind;
import io.pcdbridge.settings.Differences.TagChange;
import io.pcdbridge.settings.MqttSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Finds what a reload changes. Comments, layout and the order of lists make no difference. */
public final class ConfigurationComparison {
  private record Placed(Channel channel, Device device) {
    Map<String, String> meaning(Tag tag) {
      return WriteMeaning.of(channel, device, tag);
    }

    Map<String, String> keys() {
      Map<String, String> keys = WriteMeaning.target(channel, device);
      keys.put("channel", channel.name());
      keys.put("enabled", String.valueOf(device.enabled()));
      return keys;
    }

    List<String> fingerprints() {
      return List.of(channel.fingerprint(), device.fingerprint());
    }

    List<String> tagsBeyond(Set<String> others) {
      return device.configuredTags().stream()
          .map(Tag::name)
          .filter(name -> !others.contains(name))
          .toList();
    }
  }

  private final List<DeviceChange> devices = new ArrayList<>();
  private final List<TagChange> writableTags = new ArrayList<>();

  private ConfigurationComparison() {}

  public static Differences between(Configuration before, Configuration after) {
    var found = new ConfigurationComparison();
    Map<String, Placed> old = devices(before.plant());
    for (Placed now : devices(after.plant()).values()) {
      Placed earlier = old.remove(now.device.name());
      if (earlier == null) {
        found.addWhole(now, Kind.ADDED);
      } else {
        found.compare(earlier, now);
      }
    }
    old.values().forEach(gone -> found.addWhole(gone, Kind.REMOVED));
    return new Differences(
        settings(before, after), List.copyOf(found.devices), List.copyOf(found.writableTags));
  }

  /** A block that is missing here would be applied without a confirmation. */
  private static List<String> settings(Configuration before, Configuration after) {
    List<String> changed = new ArrayList<>(after.server().keysChangedFrom(before.server()));
    if (!before.web().equals(after.web())) {
      changed.add("web");
    }
    if (!before.history().equals(after.history())) {
      changed.add("history");
    }
    if (!before.redundancy().equals(after.redundancy())) {
      changed.add("redundancy");
    }
    Map<String, MqttSettings> oldBrokers = brokers(before);
    Map<String, MqttSettings> newBrokers = brokers(after);
    union(oldBrokers.keySet(), newBrokers.keySet())
        .filter(name -> !Objects.equals(oldBrokers.get(name), newBrokers.get(name)))
        .forEach(name -> changed.add("mqtt " + name));
    Map<String, List<Object>> old = channels(before.plant());
    Map<String, List<Object>> now = channels(after.plant());
    union(old.keySet(), now.keySet())
        .filter(name -> !Objects.equals(old.get(name), now.get(name)))
        .forEach(name -> changed.add("channel " + name));
    return List.copyOf(changed);
  }

  private void addWhole(Placed placed, Kind kind) {
    List<String> tags = placed.tagsBeyond(Set.of());
    boolean added = kind == Kind.ADDED;
    devices.add(
        new DeviceChange(
            placed.device.name(),
            kind,
            List.of(),
            false,
            added ? tags : List.of(),
            List.of(),
            added ? List.of() : tags));
  }

  private void compare(Placed before, Placed after) {
    Map<String, Tag> old = before.device.tags();
    Map<String, Tag> now = after.device.tags();
    List<KeyChange> keys = WriteMeaning.changes(before.keys(), after.keys());
    boolean otherKeys = !before.fingerprints().equals(after.fingerprints());
    if (keys.isEmpty() && !otherKeys && old.equals(now)) {
      return;
    }
    String device = after.device.name();
    List<String> changed = new ArrayList<>();
    for (Tag tag : after.device.configuredTags()) {
      Tag earlier = old.get(tag.name());
      if (earlier != null && !earlier.equals(tag)) {
        changed.add(tag.name());
      }
    }
    addWritableTags(before, after);
    devices.add(
        new DeviceChange(
            device,
            Kind.CHANGED,
            keys,
            otherKeys,
            after.tagsBeyond(old.keySet()),
            List.copyOf(changed),
            before.tagsBeyond(now.keySet())));
  }

  private void addWritableTags(Placed before, Placed after) {
    Map<String, Tag> old = WriteMeaning.tags(before.device);
    WriteMeaning.tags(after.device)
        .forEach(
            (path, tag) -> {
              Tag earlier = old.get(path);
              if (earlier != null
                  && (WriteMeaning.isWritten(before.device, earlier)
                      || WriteMeaning.isWritten(after.device, tag))) {
                List<KeyChange> keys =
                    WriteMeaning.changes(before.meaning(earlier), after.meaning(tag));
                if (!keys.isEmpty()) {
                  writableTags.add(new TagChange(path, keys));
                }
              }
            });
  }

  private static Stream<String> union(Set<String> first, Set<String> second) {
    Set<String> both = new LinkedHashSet<>(first);
    both.addAll(second);
    return both.stream();
  }

  private static Map<String, MqttSettings> brokers(Configuration configuration) {
    Map<String, MqttSettings> brokers = new LinkedHashMap<>();
    configuration.mqtt().forEach(broker -> brokers.put(broker.name(), broker));
    return brokers;
  }

  private static Map<String, Placed> devices(Plant plant) {
    Map<String, Placed> devices = new LinkedHashMap<>();
    for (Channel channel : plant.channels()) {
      channel.devices().forEach(device -> devices.put(device.name(), new Placed(channel, device)));
    }
    return devices;
  }

  private static Map<String, List<Object>> channels(Plant plant) {
    Map<String, List<Object>> channels = new LinkedHashMap<>();
    for (Channel channel : plant.channels()) {
      channels.put(channel.name(), List.of(channel.fingerprint(), channel.recording()));
    }
    return channels;
  }
}
