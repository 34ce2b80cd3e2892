package io.pcdbridge.scan;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names of the OPC UA status codes, for outputs that do not use OPC UA. */
public final class StatusNames {
  private static final Map<Quality, String> NAMES =
      Stream.of(Quality.values())
          .collect(Collectors.toUnmodifiableMap(quality -> quality, StatusNames::spell));

  private StatusNames() {}

  /** As in {@code Bad_NoCommunication}. */
  public static String of(Quality quality) {
    return Objects.requireNonNull(NAMES.get(quality));
  }

  private static String spell(Quality quality) {
    String words =
        Stream.of(quality.name().split("_"))
            .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
            .collect(Collectors.joining());
    return switch (quality) {
      case GOOD -> words;
      case LAST_USABLE_VALUE -> "Uncertain_" + words;
      default -> "Bad_" + words;
    };
  }
}
