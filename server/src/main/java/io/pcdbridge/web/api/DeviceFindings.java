package io.pcdbridge.web.api;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What a check has found on one device. May be used from any thread. */
final class DeviceFindings {
  final LiveDevice device;
  final List<Tag> toRead;

  /** The tags as they were when the check began. */
  private final Map<String, Tag> checked;

  private final Set<String> read = ConcurrentHashMap.newKeySet();
  private final Map<String, Sample> bad = new ConcurrentHashMap<>();

  DeviceFindings(LiveDevice device) {
    this.device = device;
    checked = device.config().tags();
    toRead = checked.values().stream().filter(DeviceFindings::counts).toList();
  }

  /** A driver's own variables do not count, since many devices lack them. */
  static boolean counts(Tag tag) {
    return tag.details().origin() == Tag.Origin.CONFIGURED && tag.details().readable();
  }

  /** What the last check knew holds until this one has read the tag. */
  void takeOver(DeviceFindings earlier) {
    for (Tag tag : toRead) {
      if (earlier.hasRead(tag)) {
        read.add(tag.name());
        Sample fault = earlier.bad.get(tag.name());
        if (fault != null) {
          bad.put(tag.name(), fault);
        }
      }
    }
  }

  /** False if the sample says nothing of the tag. */
  boolean add(Tag tag, Sample sample) {
    if (sample.quality().isFault()) {
      bad.put(tag.name(), sample);
    } else if (sample.value() == null) {
      return false;
    } else {
      bad.remove(tag.name());
    }
    read.add(tag.name());
    return true;
  }

  boolean hasRead(Tag tag) {
    return read.contains(tag.name()) && tag.equals(checked.get(tag.name()));
  }

  boolean coversPresentTags() {
    return checked.equals(device.config().tags());
  }

  /** The faults that nothing has overruled since. Those that something has are gone for good. */
  Map<String, Sample> faults(Map<String, Quality> polled) {
    if (bad.isEmpty()) {
      return Map.of();
    }
    Map<String, Tag> now = device.config().tags();
    DeviceStatus status = device.status();
    Instant heard = status.online() ? status.lastResponse() : null;
    bad.forEach(
        (name, found) -> {
          Tag tag = now.get(name);
          Quality present = polled.get(name);
          boolean isBack =
              found.quality() == Quality.NO_COMMUNICATION
                  && heard != null
                  && heard.toEpochMilli() > found.epochMillis();
          if (tag == null || !tag.equals(checked.get(name)) || isBack) {
            read.remove(name);
            bad.remove(name);
          } else if (present != null && !present.isFault()) {
            bad.remove(name);
          }
        });
    return bad;
  }
}
