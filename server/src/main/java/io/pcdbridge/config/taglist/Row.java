package io.pcdbridge.config.taglist;

import java.util.List;
import java.util.Map;

/**
 * One tag as a list states it.
 *
 * @param keys its other tag keys; shared between like rows, since there may be a million
 */
public record Row(
    int line, String name, String address, String description, Map<String, String> keys) {
  /** The tag keys that a list can hold, in the order of the columns that we write. */
  public static final List<String> KEYS =
      List.of(
          "name",
          "address",
          "type",
          "length",
          "order",
          "scale",
          "offset",
          "unit",
          "min",
          "max",
          "access",
          "invalid",
          "min-interval",
          "description");

  /** Those that {@link #keys} may hold. */
  public static final List<String> VALUE_KEYS = KEYS.subList(2, KEYS.size() - 1);

  /** Empty where the list says nothing. */
  public String get(String key) {
    return switch (key) {
      case "name" -> name;
      case "address" -> address;
      case "description" -> description;
      default -> keys.getOrDefault(key, "");
    };
  }

  public Row withAddress(String other) {
    return new Row(line, name, other, description, keys);
  }
}
