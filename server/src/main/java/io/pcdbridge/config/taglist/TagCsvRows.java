package io.pcdbridge.config.taglist;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The rows of our own table, whose columns are the keys of a tag. */
final class TagCsvRows implements TableReader.Dialect {
  private static final int MODICON_DIGITS = 5;
  private static final Pattern LIST_SEPARATOR = Pattern.compile(",?[\\s;|]+");

  private final Columns columns;
  private final TagListBuilder found;
  private final int[] valueColumns;
  private final Map<List<String>, Map<String, String>> known = new HashMap<>();

  TagCsvRows(Columns columns, TagListBuilder found) {
    this.columns = columns;
    this.found = found;
    this.valueColumns =
        Row.VALUE_KEYS.stream().mapToInt(columns::column).filter(column -> column >= 0).toArray();
  }

  @Override
  public void read(TableRow row) {
    String name = columns.text(row, "name");
    String address = columns.address(row);
    if (address.isEmpty()) {
      throw new IllegalArgumentException(
          TextNormalizer.quoted(name) + " has no address; give it one, or remove the row");
    }
    if (address.length() < MODICON_DIGITS && TextNormalizer.isDigits(address)) {
      int number = Integer.parseInt(address);
      throw Columns.lostZeros(
          address,
          (number == 0 ? "write" : "write `coil %d` for %05d, or".formatted(number - 1, number))
              + " `holding %d`, `input %1$d` or `R %1$d` for a register".formatted(number));
    }
    // Most rows repeat the cells of another. Those of a workbook may differ in being numbers.
    Map<String, String> keys =
        row.numbers().isEmpty() && row.spoilt().isEmpty()
            ? known.computeIfAbsent(
                Arrays.stream(valueColumns).mapToObj(row::text).toList(), unused -> keys(row))
            : keys(row);
    found.row(row.line(), name, address, columns.text(row, "description"), keys);
  }

  private Map<String, String> keys(TableRow row) {
    Map<String, String> keys = new HashMap<>();
    for (String key : Row.VALUE_KEYS) {
      String text = columns.text(row, key);
      if (!text.isEmpty()) {
        keys.put(key, value(row, key, text));
      }
    }
    return Map.copyOf(keys);
  }

  private String value(TableRow row, String key, String text) {
    return switch (key) {
      case "length", "scale", "offset", "min", "max" -> columns.number(row, key, text);
      case "type", "access" -> TextNormalizer.lower(text);
      case "order" -> TextNormalizer.upper(text);
      case "invalid" ->
          LIST_SEPARATOR
              .splitAsStream(text)
              .filter(marker -> !marker.isEmpty())
              .map(marker -> isNamed(marker) ? marker : columns.number(row, key, marker))
              .collect(Collectors.joining(" "));
      default -> text;
    };
  }

  private static boolean isNamed(String marker) {
    return marker.equalsIgnoreCase("nan") || marker.regionMatches(true, 0, "0x", 0, 2);
  }
}
