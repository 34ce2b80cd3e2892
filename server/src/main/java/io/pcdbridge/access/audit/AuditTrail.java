package io.pcdbridge.access.audit;

import io.pcdbridge.access.AuditSettings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the audit log in pages, from the last line written to the first. It takes no lock, so no
 * write waits for it. The clock may have been set back, so no time ends a search early.
 */
public final class AuditTrail {
  /** A page ends after this much searching, even if it is empty. */
  private static final long MOST_BYTES = 32_000_000;

  /** A page also ends when its entries hold this much. */
  private static final long MOST_CHARACTERS = 2_000_000;

  /** Where a page ends. It stays right when lines are added, and when the files rotate. */
  public record Position(String file, long offset) {
    private static final Pattern FORM = Pattern.compile("([0-9a-f]{8})-(\\d{1,15})");

    /** Empty if the text does not come from {@link #toString}. */
    public static Optional<Position> parse(String text) {
      Matcher parts = FORM.matcher(text);
      return parts.matches()
          ? Optional.of(new Position(parts.group(1), Long.parseLong(parts.group(2))))
          : Optional.empty();
    }

    @Override
    public String toString() {
      return file + "-" + offset;
    }
  }

  /**
   * Some entries, newest first.
   *
   * @param next empty if nothing is left to search
   * @param damagedLines how many lines that might have matched could not be read
   */
  public record Page(List<AuditEntry> entries, Optional<Position> next, int damagedLines) {}

  private final AuditSettings settings;
  private final long mostBytes;

  public AuditTrail(AuditSettings settings) {
    this(settings, MOST_BYTES);
  }

  AuditTrail(AuditSettings settings, long mostBytes) {
    this.settings = settings;
    this.mostBytes = mostBytes;
  }

  /** If the position's file has been rotated away, so has all before it, and the page is empty. */
  public Page read(AuditFilter filter, Optional<Position> before, int limit) throws IOException {
    var search = new Search(filter, limit);
    try (var files = new AuditFiles(settings)) {
      AuditFiles.Opened file = files.next();
      while (file != null && before.isPresent() && !file.id().equals(before.get().file())) {
        file = files.next();
      }
      long end = before.map(Position::offset).orElse(Long.MAX_VALUE);
      for (; file != null; file = files.next(), end = Long.MAX_VALUE) {
        Optional<Position> next = search.through(file, Math.min(end, file.channel().size()));
        if (next.isPresent()) {
          return search.page(next);
        }
      }
    }
    return search.page(Optional.empty());
  }

  private final class Search {
    private final AuditFilter filter;
    private final int limit;
    private final List<AuditEntry> entries = new ArrayList<>();
    private long searched;
    private long held;
    private int damaged;

    Search(AuditFilter filter, int limit) {
      this.filter = filter;
      this.limit = limit;
    }

    /** Gives the position at which the page was full, if it was. */
    Optional<Position> through(AuditFiles.Opened file, long end) throws IOException {
      var lines = new BackwardLines(file.channel(), end);
      long position = end;
      for (String line = lines.previous(); line != null; line = lines.previous()) {
        if (entries.size() >= limit || searched >= mostBytes || held >= MOST_CHARACTERS) {
          return Optional.of(new Position(file.id(), position));
        }
        searched += position - lines.position();
        position = lines.position();
        if (!line.isEmpty() && filter.mayMatch(line)) {
          take(line);
        }
      }
      return Optional.empty();
    }

    Page page(Optional<Position> next) {
      return new Page(entries, next, damaged);
    }

    private void take(String line) {
      Optional<AuditEntry> entry = AuditEntry.parse(line);
      if (entry.isEmpty()) {
        damaged++;
      } else if (filter.matches(entry.get())) {
        entries.add(entry.get());
        held += line.length();
      }
    }
  }
}
