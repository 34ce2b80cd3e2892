package io.pcdbridge.history.export;

import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.text.Spelling;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Aggregates as people name them. It throws an IllegalArgumentException that says why not. */
public final class AggregateChoice {
  private AggregateChoice() {}

  public static List<String> names() {
    return Stream.of(Aggregate.values()).map(Aggregate::standardName).toList();
  }

  public static List<Aggregate> named(List<String> names) {
    return names.stream().map(AggregateChoice::named).distinct().toList();
  }

  private static Aggregate named(String name) {
    return Aggregate.named(name.strip())
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no aggregate `%s`; %s"
                        .formatted(name, Spelling.advice(name, names()))));
  }

  /** Returns the aggregates, if each of them can be worked out for each tag. */
  public static List<Aggregate> fitting(List<Series> tags, List<Aggregate> chosen) {
    for (Series tag : tags) {
      for (Aggregate aggregate : chosen) {
        if (!aggregate.accepts(tag)) {
          throw new IllegalArgumentException(
              "%s needs a number, and `%s` is none. It has %s"
                  .formatted(aggregate.standardName(), tag.path(), namesFor(tag)));
        }
      }
    }
    return chosen;
  }

  private static String namesFor(Series tag) {
    return Stream.of(Aggregate.values())
        .filter(aggregate -> aggregate.accepts(tag))
        .map(Aggregate::standardName)
        .collect(Collectors.joining(", "));
  }
}
