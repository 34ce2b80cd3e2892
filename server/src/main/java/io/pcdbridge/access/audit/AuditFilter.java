package io.pcdbridge.access.audit;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses entries of the audit log. Letter case is ignored, and an empty text chooses all. */
public final class AuditFilter {
  /** As an outcome: every result that is not Good. */
  public static final String FAILED = "failed";

  /** Sorts as the times do. */
  private static final DateTimeFormatter LINE_START =
      DateTimeFormatter.ofPattern("'{\"time\":\"'uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private static final String WHOLE_START = "{\"time\":\"2";
  private static final String GOOD_END = "\"result\":\"Good\"}";
  private static final Instant FIRST = Instant.EPOCH;
  private static final Instant LAST = Instant.parse("9999-01-01T00:00:00Z");

  private final String user;
  private final String tag;
  private final String action;
  private final String outcome;
  private final Instant from;
  private final Instant to;
  private final String firstLine;
  private final String pastLastLine;

  /** What each line that matches must contain. JSON may escape other text, so that is left out. */
  private final List<String> words;

  /**
   * Makes a filter.
   *
   * @param user a part of the user's name
   * @param tag a part of the tag's path
   * @param action the whole action
   * @param outcome the start of a status name, or {@link #FAILED}
   * @param to the first time that is left out
   */
  public AuditFilter(
      String user,
      String tag,
      String action,
      String outcome,
      Optional<Instant> from,
      Optional<Instant> to) {
    this.user = lower(user);
    this.tag = lower(AuditEntry.path(tag));
    this.action = lower(action);
    this.outcome = lower(outcome);
    this.from = bounded(from.orElse(FIRST));
    this.to = bounded(to.orElse(LAST));
    firstLine = LINE_START.format(this.from);
    pastLastLine = LINE_START.format(this.to.plusSeconds(1));
    words =
        Stream.of(this.user, this.tag, this.action, this.outcome.equals(FAILED) ? "" : this.outcome)
            .filter(word -> word.matches("[\\p{L}\\p{N} ._@-]+"))
            .toList();
  }

  /** A quick look that saves parsing most lines. It never turns down one that matches. */
  boolean mayMatch(String line) {
    if (line.startsWith(WHOLE_START)
        && (line.compareTo(firstLine) < 0 || line.compareTo(pastLastLine) > 0)) {
      return false;
    }
    if (outcome.equals(FAILED) && line.endsWith(GOOD_END)) {
      return false;
    }
    return words.isEmpty() || words.stream().allMatch(lower(line)::contains);
  }

  boolean matches(AuditEntry entry) {
    String result = lower(entry.result());
    return !entry.time().isBefore(from)
        && entry.time().isBefore(to)
        && lower(entry.user()).contains(user)
        && lower(entry.tag()).contains(tag)
        && (action.isEmpty() || lower(entry.action()).equals(action))
        && (outcome.equals(FAILED) ? !result.startsWith("good") : result.startsWith(outcome));
  }

  private static Instant bounded(Instant time) {
    return time.isBefore(FIRST) ? FIRST : time.isAfter(LAST) ? LAST : time;
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
