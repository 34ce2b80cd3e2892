package io.pcdbridge.runtime.reload;

import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what a reload does to the plant. */
final class PlantDifferences {
  private static final int MOST_NAMED = 5;

  private PlantDifferences() {}

  static String between(Plant before, Plant after) {
    Map<String, List<Object>> old = devices(before);
    Map<String, List<Object>> now = devices(after);
    String said =
        Stream.of(
                name("added", now.keySet().stream().filter(name -> !old.containsKey(name))),
                name(
                    "changed",
                    now.keySet().stream()
                        .filter(
                            name ->
                                old.containsKey(name)
                                    && !Objects.equals(old.get(name), now.get(name)))),
                name("removed", old.keySet().stream().filter(name -> !now.containsKey(name))))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("; "));
    return said.isEmpty() ? "no device changed" : said;
  }

  private static Map<String, List<Object>> devices(Plant plant) {
    Map<String, List<Object>> devices = new LinkedHashMap<>();
    for (Channel channel : plant.channels()) {
      for (Device device : channel.devices()) {
        devices.put(
            device.name(),
            List.of(channel.name(), channel.fingerprint(), device.fingerprint(), device.tags()));
      }
    }
    return devices;
  }

  private static String name(String what, Stream<String> devices) {
    List<String> names = devices.toList();
    int more = names.size() - MOST_NAMED;
    return names.isEmpty()
        ? ""
        : what
            + " "
            + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
            + (more > 0 ? " and " + more + " more" : "");
  }
}
