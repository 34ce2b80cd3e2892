package io.pcdbridge.text;

import io.pcdbridge.plant.Plant;

/** Counts such as "3 tags", for the terminal and the log. */
public final class Quantities {
  private Quantities() {}

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  public static String size(Plant plant) {
    long tags = plant.devices().stream().mapToLong(device -> device.configuredTags().size()).sum();
    return "%s on %s and %s"
        .formatted(
            count(tags, "tag"),
            count(plant.devices().size(), "device"),
            count(plant.channels().size(), "channel"));
  }
}
