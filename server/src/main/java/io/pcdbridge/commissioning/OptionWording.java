package io.pcdbridge.commissioning;

import java.util.Set;
import java.util.regex.Pattern;

/** Rewords messages that speak of a configuration's keys for someone who typed options. */
final class OptionWording {
  /** The keys that have an option of their own. */
  private static final Set<String> FLAGS =
      Set.of(
          "protocol", "framing", "baud", "parity", "timeout", "station", "order", "type", "length");

  private static final Pattern KEY = Pattern.compile("`([a-z][a-z.-]*)`");
  private static final Pattern ASSIGNMENT =
      Pattern.compile("(?<=`|such as |as in )([a-z][a-z.-]*) = ");

  private OptionWording() {}

  static String forOptions(String message) {
    String keys =
        KEY.matcher(message).replaceAll(key -> FLAGS.contains(key.group(1)) ? "`--$1`" : "$0");
    return ASSIGNMENT
        .matcher(keys)
        .replaceAll(key -> FLAGS.contains(key.group(1)) ? "--$1 " : "--set $1=")
        .replace("correct `link`", "correct the link");
  }
}
