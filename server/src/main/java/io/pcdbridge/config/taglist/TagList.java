package io.pcdbridge.config.taglist;

import java.util.List;
import java.util.Map;

/**
 * What one file holds.
 *
 * @param headerLine where the columns are named; 0 if the format has no columns
 * @param columns the keys that have a column
 * @param unusedColumns the titles that mean nothing to us
 * @param controller what a PG5 build says of its PCD, by {@link #STATION} and {@link #IP_ADDRESS}
 */
public record TagList(
    Format format,
    List<Row> rows,
    SkippedRows leftOut,
    int headerLine,
    List<String> columns,
    List<String> unusedColumns,
    Map<String, String> controller) {
  public static final String STATION = "station";
  public static final String IP_ADDRESS = "IP address";

  /** The kinds of list. */
  public enum Format {
    PG5_BUILD("PG5 build symbols"),
    PG5_MAP("PG5 linker listing"),
    PG5_SOURCE("PG5 editor symbols"),
    PG5_EXPORT("PG5 editor export"),
    KEPWARE("Kepware export"),
    OWN("tag table");

    private final String title;

    Format(String title) {
      this.title = title;
    }

    public boolean isPg5() {
      return this != KEPWARE && this != OWN;
    }

    @Override
    public String toString() {
      return title;
    }
  }
}
