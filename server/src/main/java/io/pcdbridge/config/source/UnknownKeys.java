package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Place;
import io.pcdbridge.text.Spelling;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Says what to do about a key that its block does not know. */
final class UnknownKeys {
  /** Keys that often land a level too high or too low, mostly through a misplaced bracket. */
  private static final Map<String, String> HOMES =
      Map.of(
          "channels", "the top of the file",
          "link", "a channel",
          "baud", "a channel",
          "timeout", "a channel",
          "devices", "a channel",
          "station", "a device",
          "tags", "a device",
          "address", "a tag");

  /** What manuals and other programs call a device's station. */
  private static final Pattern STATION = Pattern.compile("(?i)(unit|slave|node)([-_]?id)?|id");

  private UnknownKeys() {}

  /** The known key that this one was probably meant to be. */
  static Optional<String> meant(String key, Collection<String> known) {
    return known.contains("station") && STATION.matcher(key).matches()
        ? Optional.of("station")
        : Spelling.closest(key, known);
  }

  static Fault fault(Place place, String key, Collection<String> known) {
    var unknown = new Fault.UnknownKey(key, meant(key, known).isPresent());
    return new Fault(place.file(), place.line(), message(key, known), Optional.of(unknown));
  }

  private static String message(String key, Collection<String> known) {
    return HOMES.containsKey(key) && meant(key, known).isEmpty()
        ? "unknown key here: `" + key + "` belongs in " + HOMES.get(key) + "; check the brackets"
        : "unknown key `" + key + "`; " + Spelling.advice(meant(key, known).orElse(key), known);
  }
}
