package io.pcdbridge.runtime.reload;

import io.pcdbridge.host.RequestFolder;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.settings.Differences.KeyChange;
import io.pcdbridge.settings.Differences.TagChange;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The writable tags that a server last ran. A start takes the files as they are, and this is how it
 * can tell what nobody has confirmed.
 *
 * @param writableTags the {@link WriteMeaning} of each, by its path
 */
record LastRun(Map<String, Map<String, String>> writableTags) {
  static LastRun of(Plant plant) {
    Map<String, Map<String, String>> tags = new LinkedHashMap<>();
    for (Channel channel : plant.channels()) {
      for (Device device : channel.devices()) {
        WriteMeaning.tags(device)
            .forEach(
                (path, tag) -> {
                  if (WriteMeaning.isWritten(device, tag)) {
                    tags.put(path, WriteMeaning.of(channel, device, tag));
                  }
                });
      }
    }
    return new LastRun(tags);
  }

  static LastRun read(Path file) throws IOException {
    LastRun stored = RequestFolder.read(file, LastRun.class);
    // Gson leaves null whatever the file lacks.
    if (stored.writableTags == null
        || stored.writableTags.values().stream()
            .anyMatch(keys -> keys == null || keys.containsValue(null))) {
      throw new IOException(file + " is damaged");
    }
    return stored;
  }

  /** Spares the flash memory: a file that says the same is left alone. */
  void store(Path file) throws IOException {
    if (!isIn(file)) {
      RequestFolder.write(file, this);
    }
  }

  private boolean isIn(Path file) {
    try {
      return equals(read(file));
    } catch (IOException absentOrDamaged) {
      return false;
    }
  }

  /** The tags of this plant that mean something else now, or that could not be written then. */
  List<TagChange> changesIn(Plant plant) {
    List<TagChange> changed = new ArrayList<>();
    for (Channel channel : plant.channels()) {
      for (Device device : channel.devices()) {
        WriteMeaning.tags(device)
            .forEach(
                (path, tag) -> {
                  List<KeyChange> keys = changes(path, channel, device, tag);
                  if (!keys.isEmpty()) {
                    changed.add(new TagChange(path, keys));
                  }
                });
      }
    }
    return changed;
  }

  private List<KeyChange> changes(String path, Channel channel, Device device, Tag tag) {
    Map<String, String> before = writableTags.get(path);
    if (before != null) {
      return WriteMeaning.changes(before, WriteMeaning.of(channel, device, tag));
    }
    return WriteMeaning.isWritten(device, tag)
        ? List.of(new KeyChange("access", "not writable", "writable"))
        : List.of();
  }
}
