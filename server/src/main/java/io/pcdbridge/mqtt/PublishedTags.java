package io.pcdbridge.mqtt;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.text.Deadbands;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The tags that one broker gets, with their present values. For that broker's thread alone. */
public final class PublishedTags {
  private final MqttSettings.TagFilter filter;
  private final double deadband;
  private Map<TagPath, Entry> byPath = new LinkedHashMap<>();
  private Map<String, DeviceEntries> byDevice = new LinkedHashMap<>();
  private int unread;

  /** A device with at least one chosen tag. */
  public record DeviceEntries(Device device, List<Entry> entries) {}

  /** One chosen tag. It stays the same object for as long as reloads leave the tag as it is. */
  public static final class Entry {
    private final Tag tag;
    private ValueChange present;

    private Entry(TagPath path, Tag tag, long now) {
      this.tag = tag;
      Quality quality =
          tag.details().readable() ? Quality.WAITING_FOR_INITIAL_DATA : Quality.NOT_READABLE;
      present = new ValueChange(path, tag.codec().type(), null, quality, now);
    }

    public TagPath path() {
      return present.path();
    }

    /** One that is not readable never changes, and is here only for commands. */
    public Tag tag() {
      return tag;
    }

    /** The last change that passed the deadband. */
    public ValueChange present() {
      return present;
    }

    boolean isUnread() {
      return present.quality() == Quality.WAITING_FOR_INITIAL_DATA;
    }
  }

  public PublishedTags(MqttSettings.TagFilter filter, double deadband) {
    this.filter = filter;
    this.deadband = deadband;
  }

  /** In the order of the configuration. */
  public Collection<DeviceEntries> devices() {
    return Collections.unmodifiableCollection(byDevice.values());
  }

  public Collection<Entry> all() {
    return Collections.unmodifiableCollection(byPath.values());
  }

  public @Nullable Entry find(TagPath path) {
    return byPath.get(path);
  }

  /** Whether no later change of its tag has been accepted. */
  public boolean isPresent(ValueChange change) {
    Entry entry = byPath.get(change.path());
    return entry != null && entry.present.equals(change);
  }

  /** How many readable tags have had no first sample yet. */
  public int unread() {
    return unread;
  }

  /** Takes the plant's devices as they are now, and tells whether that has changed any tag. */
  public boolean follow(List<Device> devices, long epochMillis) {
    Map<TagPath, Entry> paths = new LinkedHashMap<>();
    Map<String, DeviceEntries> grouped = new LinkedHashMap<>();
    boolean changed = false;
    for (Device device : devices) {
      List<Entry> entries = new ArrayList<>();
      for (Tag tag : device.configuredTags()) {
        TagPath path = TagPath.of(device, tag);
        if (filter.includes(path)) {
          Entry entry = byPath.get(path);
          if (entry == null || !entry.tag.equals(tag)) {
            entry = new Entry(path, tag, epochMillis);
            changed = true;
          }
          entries.add(entry);
          paths.put(entry.path(), entry);
        }
      }
      if (!entries.isEmpty()) {
        grouped.put(device.name(), new DeviceEntries(device, List.copyOf(entries)));
      }
    }
    changed |= paths.size() != byPath.size();
    byPath = paths;
    byDevice = grouped;
    unread = (int) paths.values().stream().filter(Entry::isUnread).count();
    return changed;
  }

  /** Null if the update is within the deadband, or of a tag that a reload has replaced. */
  public @Nullable ValueChange accept(TagUpdate update) {
    Entry entry = byPath.get(update.path());
    if (entry == null || !entry.tag.equals(update.tag()) || !differs(entry, update.sample())) {
      return null;
    }
    Sample sample = update.sample();
    unread -= entry.isUnread() ? 1 : 0;
    entry.present =
        new ValueChange(
            entry.path(),
            entry.present.type(),
            sample.value(),
            sample.quality(),
            sample.epochMillis());
    unread += entry.isUnread() ? 1 : 0;
    return entry.present;
  }

  private boolean differs(Entry entry, Sample next) {
    ValueChange last = entry.present;
    // The numbers of two states say nothing about how far apart they are.
    double band = entry.tag.codec().states().isEmpty() ? deadband : 0;
    Object before = last.value();
    Object now = next.value();
    if (last.quality() != next.quality()) {
      return true;
    }
    return (before == null || now == null)
        ? !Objects.equals(before, now)
        : Deadbands.isExceeded(before, now, last.type(), band);
  }
}
