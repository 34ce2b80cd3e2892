package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Place;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A fault of syntax shows the text that it is about, and may be read by anyone. This finds the
 * passwords that lack their quotes, so that no fault repeats a part of one.
 */
final class UnquotedSecrets {
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)password\"?[ \\t]*[=:][ \\t]*+(?!\"|\\$\\{)(\\S+)|[=:][ \\t]*\\w{1,10}://(\\S{1,500})@");
  private static final Pattern SIGNS = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final int SHORTEST_PART = 3;

  private final Map<Place, List<String>> partsByLine = new HashMap<>();
  private final Set<Path> searched = new HashSet<>();

  void find(String text, Path file) {
    if (!searched.add(file)) {
      return;
    }
    int number = 0;
    for (String line : (Iterable<String>) text.lines()::iterator) {
      number++;
      for (Matcher found = SECRET.matcher(line); found.find(); ) {
        String secret = found.group(1) == null ? found.group(2) : found.group(1);
        partsByLine
            .computeIfAbsent(new Place(file, number), unused -> new ArrayList<>())
            .addAll(
                Stream.of(SIGNS.split(secret))
                    .filter(part -> part.length() >= SHORTEST_PART)
                    .toList());
      }
    }
  }

  /** The message, or one in its place that shows nothing of the line. */
  String hide(Place place, String message) {
    return partsByLine.getOrDefault(place, List.of()).stream().anyMatch(message::contains)
        ? "a password, or a URL with one, needs straight double quotes around it"
        : message;
  }
}
