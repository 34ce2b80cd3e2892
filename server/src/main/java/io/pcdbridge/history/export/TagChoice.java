package io.pcdbridge.history.export;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the tags that a user names. It throws an IllegalArgumentException that says why not. */
public final class TagChoice {
  private final Map<String, Tag> configured = new LinkedHashMap<>();
  private final HistorySource source;

  public TagChoice(Plant plant, HistorySource source) {
    this.source = source;
    for (Device device : plant.devices()) {
      device
          .tags()
          .values()
          .forEach(tag -> configured.put(TagPath.of(device, tag).toString(), tag));
    }
  }

  /** A name is a path, a NodeId, or a pattern in which a star stands for any text. */
  public List<Series> named(List<String> names) {
    return names.stream().flatMap(this::named).distinct().toList();
  }

  private Stream<Series> named(String name) {
    String text =
        name.startsWith(TagPath.NODE_ID_PREFIX)
            ? name.substring(TagPath.NODE_ID_PREFIX.length())
            : name;
    if (!text.contains("*") || configured.containsKey(text)) {
      return Stream.of(one(text));
    }
    Pattern pattern =
        Pattern.compile(
            Stream.of(text.split("\\*+", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining(".*")));
    List<String> matches = recorded().filter(pattern.asMatchPredicate()).toList();
    if (matches.isEmpty()) {
      throw new IllegalArgumentException("no tag with the key `history` matches `" + name + "`");
    }
    return matches.stream().map(this::one);
  }

  /** A tag that is no longer recorded, or no longer there, still has its past. */
  private Series one(String text) {
    Tag tag = configured.get(text);
    TagPath path = TagPath.parse(text).orElseThrow(() -> unknown(text));
    if (tag != null && (tag.details().history() != null || hasSamples(path))) {
      return Series.of(path, tag);
    }
    if (tag != null) {
      throw new IllegalArgumentException(
          "`" + text + "` is not recorded; give it the key `history = true`");
    }
    if (!hasSamples(path)) {
      throw unknown(text);
    }
    return new Series(path, ValueType.DOUBLE, false, true);
  }

  private boolean hasSamples(TagPath path) {
    var found = new ArrayList<StoredSample>();
    source.samples(path, TimeRange.backwards(0, Long.MAX_VALUE), sample -> !found.add(sample));
    return !found.isEmpty();
  }

  private Stream<String> recorded() {
    return configured.entrySet().stream()
        .filter(entry -> entry.getValue().details().history() != null)
        .map(Map.Entry::getKey);
  }

  private IllegalArgumentException unknown(String text) {
    List<String> choices = recorded().toList();
    String advice =
        Spelling.closest(text, choices)
            .or(() -> choices.stream().filter(path -> path.endsWith("." + text)).findFirst())
            .map(choice -> "did you mean `" + choice + "`?")
            .orElse("write it as DEVICE.TAG, or write \"*\" for all recorded tags");
    return new IllegalArgumentException("there is no tag `" + text + "`; " + advice);
  }
}
