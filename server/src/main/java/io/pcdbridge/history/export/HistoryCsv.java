package io.pcdbridge.history.export;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.AggregateOptions;
import io.pcdbridge.history.query.HistoryQuery;
import io.pcdbridge.history.query.Intervals;
import io.pcdbridge.history.query.PageLimit;
import io.pcdbridge.history.query.ProcessedQuery;
import io.pcdbridge.history.query.RawQuery;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.history.query.StatusBits;
import io.pcdbridge.history.query.StoredEventQuery;
import io.pcdbridge.history.query.TimeDomain;
import io.pcdbridge.text.CsvOutput;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.ValueText;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints reads of the history as CSV in the order of time, with a page of each in memory. */
public final class HistoryCsv {
  private static final int ITEMS_IN_MEMORY = 200_000;
  private static final int SMALLEST_PAGE = 20;
  private static final int LARGEST_PAGE = 20_000;
  private static final int EVENTS_IN_MEMORY = 2_000;
  private static final int BYTES_PER_ITEM = 100;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);

  private final HistorySource source;
  private final PrintWriter out;
  private final CsvOutput csv;
  private final ZoneId zone;

  /** The rows of one tag, or of one of its aggregates. */
  private record Rows(
      Series series, @Nullable Aggregate aggregate, HistoryQuery<StoredSample> query) {}

  public HistoryCsv(HistorySource source, PrintWriter out, ZoneId zone) {
    this.source = source;
    this.out = out;
    this.zone = zone;
    csv = new CsvOutput(out);
  }

  public String time(long epochMillis) {
    return TIME.format(Instant.ofEpochMilli(epochMillis).atZone(zone));
  }

  /** Returns the number of rows. */
  public long samples(List<Series> tags, TimeDomain domain, boolean bounds) {
    return print(
        List.of("time", "tag", "value", "quality"),
        tags.stream()
            .map(tag -> new Rows(tag, null, new RawQuery(tag.path(), domain, bounds)))
            .toList());
  }

  public void aggregates(List<Series> tags, List<Aggregate> aggregates, Intervals intervals) {
    var all = new ArrayList<Rows>();
    for (Series tag : tags) {
      for (Aggregate aggregate : aggregates) {
        var query = new ProcessedQuery(tag, aggregate, AggregateOptions.USUAL, intervals);
        all.add(new Rows(tag, aggregate, query));
      }
    }
    print(List.of("time", "tag", "value", "quality", "aggregate", "partial"), all);
  }

  public void events(TimeDomain domain) {
    events(domain, event -> true, List.of(), event -> List.of());
  }

  /** Only the wanted events, with more columns after the usual ones. */
  public void events(
      TimeDomain domain,
      Predicate<StoredEvent> wanted,
      List<String> moreTitles,
      Function<StoredEvent, List<String>> moreCells) {
    HistoryQuery<StoredEvent> rest =
        new StoredEventQuery<>(domain, event -> Optional.of(event).filter(wanted), event -> 0);
    row(
        Stream.concat(
            Stream.of("time", "source", "kind", "severity", "message"), moreTitles.stream()));
    while (rest != null) {
      HistoryQuery.Page<StoredEvent> page = rest.read(source, PageLimit.ofItems(EVENTS_IN_MEMORY));
      for (StoredEvent event : page.items()) {
        Stream<String> usual =
            Stream.of(
                time(event.epochMillis()),
                event.source(),
                event.kind(),
                String.valueOf(event.severity()),
                event.message());
        row(Stream.concat(usual, moreCells.apply(event).stream()));
      }
      flush();
      rest = page.rest();
    }
  }

  /** Ends a CSV that could not be finished with a row that says so. */
  public void endIncomplete(String cause) {
    row(Stream.of("INCOMPLETE: " + cause));
    flush();
  }

  private long print(List<String> titles, List<Rows> all) {
    int items = Math.max(SMALLEST_PAGE, Math.min(LARGEST_PAGE, ITEMS_IN_MEMORY / all.size()));
    var limit = new PageLimit(items, (long) items * BYTES_PER_ITEM, () -> false);
    var waiting =
        new PriorityQueue<>(
            Comparator.comparingLong((Cursor cursor) -> cursor.sample().epochMillis())
                .thenComparingInt(cursor -> cursor.place));
    for (int place = 0; place < all.size(); place++) {
      var cursor = new Cursor(all.get(place), place, limit);
      if (cursor.hasSample()) {
        waiting.add(cursor);
      }
    }
    csv.row(titles);
    long printed = 0;
    while (!waiting.isEmpty()) {
      Cursor cursor = waiting.remove();
      row(cells(cursor.rows, cursor.page.remove()));
      if (++printed % LARGEST_PAGE == 0) {
        flush();
      }
      if (cursor.hasSample()) {
        waiting.add(cursor);
      }
    }
    flush();
    return printed;
  }

  private Stream<String> cells(Rows rows, StoredSample sample) {
    Object value = sample.value();
    Stream<String> cells =
        Stream.of(
            time(sample.epochMillis()),
            rows.series.path().toString(),
            value == null ? "" : text(value, rows.series),
            StatusBits.name(sample.status()));
    if (rows.aggregate == null) {
      return cells;
    }
    boolean partial = StatusBits.bitNames(sample.status()).contains("Partial");
    return Stream.concat(cells, Stream.of(rows.aggregate.standardName(), String.valueOf(partial)));
  }

  /** By the value's own class, which the tag may no longer have. */
  private static String text(Object value, Series series) {
    if (value instanceof Object[] elements) {
      return ValueText.list(elements.length, elements.length, "", i -> text(elements[i], series));
    }
    if (value instanceof Double || value instanceof Float) {
      return ValueText.rounded((Number) value);
    }
    if (value instanceof Long whole && series.type() == ValueType.UINT64) {
      return Long.toUnsignedString(whole);
    }
    return value instanceof byte[] bytes ? ValueText.hex(bytes) : value.toString();
  }

  /** A backslash is doubled, so that it cannot be taken for the start of an escape. */
  private void row(Stream<String> cells) {
    csv.row(cells.map(cell -> SafeText.line(cell.replace("\\", "\\\\"))).toList());
  }

  private void flush() {
    try {
      csv.flush();
      if (out.checkError()) {
        throw new IOException("standard output is closed, or its disk is full");
      }
    } catch (IOException e) {
      throw new UncheckedIOException("the CSV is incomplete: " + e.getMessage(), e);
    }
  }

  /** Where the printing of one read stands. */
  private final class Cursor {
    private final Rows rows;
    private final int place;
    private final PageLimit limit;
    private final Deque<StoredSample> page = new ArrayDeque<>();
    private @Nullable HistoryQuery<StoredSample> rest;

    Cursor(Rows rows, int place, PageLimit limit) {
      this.rows = rows;
      this.place = place;
      this.limit = limit;
      rest = rows.query;
    }

    boolean hasSample() {
      while (page.isEmpty() && rest != null) {
        HistoryQuery.Page<StoredSample> next = rest.read(source, limit);
        next.items().stream()
            .filter(sample -> sample.status() != StatusBits.BOUND_NOT_FOUND)
            .forEach(page::add);
        rest = next.rest();
      }
      return !page.isEmpty();
    }

    StoredSample sample() {
      return page.element();
    }
  }
}
