package io.pcdbridge.scan;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import java.util.Optional;

/**
 * A tag on its running device. After a reload that changes either one, the path gives an unequal
 * one.
 */
public record LiveTag(LiveDevice device, Tag tag) {
  /** Empty if the plant has no such tag, or the device does not allow such a raw address. */
  public static Optional<LiveTag> find(LivePlant plant, TagPath path) {
    return plant
        .device(path.device())
        .flatMap(device -> tag(device.config(), path).map(tag -> new LiveTag(device, tag)));
  }

  private static Optional<Tag> tag(Device device, TagPath path) {
    if (!path.raw()) {
      return Optional.ofNullable(device.tags().get(path.name()));
    }
    try {
      return Optional.of(device.rawAccess().tag(path.name()));
    } catch (IllegalArgumentException noSuchAddress) {
      return Optional.empty();
    }
  }
}
