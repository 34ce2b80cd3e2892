package io.pcdbridge.scan;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names of the OPC UA status codes, for outputs that do not use OPC UA. */
public final class StatusNames {
  private static final List<String> NAMES =
      Stream.of(Quality.values()).map(StatusNames::spell).toList();

  private StatusNames() {}

  /** As in {@code Bad_NoCommunication}. */
  public static String of(Quality quality) {
    return NAMES.get(quality.ordinal());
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
