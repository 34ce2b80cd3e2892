package io.pcdbridge.settings;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;

import io.pcdbridge.text.Quantities;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a reload changes. It holds no secret, so a setting is only named.
 *
 * @param settings the changed keys and blocks outside the devices, as in {@code server.users}
 * @param writableTags each tag for which the same write would go elsewhere, or mean something else
 */
public record Differences(
    List<String> settings, List<DeviceChange> devices, List<TagChange> writableTags) {
  public static final Differences NONE = new Differences(List.of(), List.of(), List.of());

  private static final int MOST_NAMED = 5;
  private static final int TAGS_IN_A_LINE = 20;

  public enum Kind {
    ADDED,
    CHANGED,
    REMOVED;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A key's value before and after; empty where it has none. */
  public record KeyChange(String key, String before, String after) {
    @Override
    public String toString() {
      return "%s from %s to %s".formatted(key, shown(before), shown(after));
    }

    private static String shown(String value) {
      return value.isEmpty() ? "none" : value;
    }
  }

  /** A tag by its whole path, as in {@code boiler.Pump.On}. */
  public record TagChange(String tag, List<KeyChange> keys) {}

  /**
   * One device.
   *
   * @param keys those that say which device it is, and whether it is in service
   * @param otherKeys whether any of its keys or its channel's has changed
   */
  public record DeviceChange(
      String name,
      Kind kind,
      List<KeyChange> keys,
      boolean otherKeys,
      List<String> addedTags,
      List<String> changedTags,
      List<String> removedTags) {

    @Override
    public String toString() {
      List<String> parts = new ArrayList<>(keys.stream().map(KeyChange::toString).toList());
      if (otherKeys && keys.isEmpty()) {
        parts.add("its keys or its channel's");
      }
      addTags(parts, addedTags, Kind.ADDED);
      addTags(parts, changedTags, Kind.CHANGED);
      addTags(parts, removedTags, Kind.REMOVED);
      return "device %s %s%s"
          .formatted(name, kind.word(), parts.isEmpty() ? "" : ": " + String.join("; ", parts));
    }

    private static void addTags(List<String> parts, List<String> tags, Kind kind) {
      if (!tags.isEmpty()) {
        parts.add(
            "%s %s (%s)".formatted(Quantities.count(tags.size(), "tag"), kind.word(), some(tags)));
      }
    }
  }

  public boolean isEmpty() {
    return settings.isEmpty() && devices.isEmpty();
  }

  /** One short line, as in "added pump; changed boiler". */
  public String summary() {
    List<String> parts = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      List<String> names =
          devices.stream().filter(device -> device.kind == kind).map(DeviceChange::name).toList();
      if (!names.isEmpty()) {
        parts.add(kind.word() + " " + some(names));
      }
    }
    if (parts.isEmpty()) {
      parts.add("no device changed");
    }
    if (!settings.isEmpty()) {
      parts.add("new settings for " + some(settings));
    }
    return String.join("; ", parts);
  }

  /** All of it, for somebody who is to confirm it. */
  public List<String> lines() {
    return Stream.of(
            settings.stream().map(key -> key + " changed"),
            devices.stream().map(DeviceChange::toString),
            writableTagLines().stream())
        .flatMap(lines -> lines)
        .toList();
  }

  /** The paths of the writable tags, by the change that they share. */
  public Map<List<KeyChange>, List<String>> writableTagsByChange() {
    return writableTags.stream()
        .collect(
            groupingBy(TagChange::keys, LinkedHashMap::new, mapping(TagChange::tag, toList())));
  }

  /** Names every one. Tags with the same change, as after a new station number, share a line. */
  public List<String> writableTagLines() {
    List<String> lines = new ArrayList<>();
    writableTagsByChange()
        .forEach(
            (keys, tags) -> {
              for (int from = 0; from < tags.size(); from += TAGS_IN_A_LINE) {
                List<String> part =
                    tags.subList(from, Math.min(tags.size(), from + TAGS_IN_A_LINE));
                lines.add(
                    "writable %s %s: %s"
                        .formatted(
                            part.size() == 1 ? "tag" : "tags",
                            String.join(", ", part),
                            keys.stream().map(KeyChange::toString).collect(joining(", "))));
              }
            });
    return lines;
  }

  private static String some(List<String> names) {
    int more = names.size() - MOST_NAMED;
    return names.stream().limit(MOST_NAMED).collect(joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
