package io.pcdbridge.config.taglist;

import io.pcdbridge.text.FormulaEscape;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes values from a row by their column's key, and undoes what a spreadsheet did to them. What
 * cannot be undone is an {@link IllegalArgumentException} with a message for the user.
 */
final class Columns {
  private static final Pattern REGISTER_BIT = Pattern.compile("(\\d+)([.,])(\\d+)");

  private final Header header;
  private final Numbers numbers;
  private final Map<String, Integer> columns = new HashMap<>();

  Columns(Header header, Numbers numbers) {
    this.header = header;
    this.numbers = numbers;
  }

  /** Empty if the cell is, or if the table has no such column. */
  String text(TableRow row, String key) {
    int column = column(key);
    String spoilt = row.spoilt().get(column);
    if (spoilt != null) {
      throw new IllegalArgumentException(
          TextNormalizer.quoted(header.title(column)) + " " + spoilt);
    }
    return FormulaEscape.unguard(row.text(column));
  }

  /** With a decimal point and nothing between the thousands; empty if the cell is. */
  String number(TableRow row, String key) {
    return number(row, key, text(row, key));
  }

  /** The same for a part of the cell. */
  String number(TableRow row, String key, String text) {
    return text.isEmpty() || row.numbers().contains(column(key))
        ? text
        : numbers.plain(row.line(), header.title(column(key)), text);
  }

  String address(TableRow row) {
    return address(row, "address");
  }

  String address(TableRow row, String key) {
    String address = FormulaEscape.constant(text(row, key));
    if (address.indexOf('.') < 0 && address.indexOf(',') < 0) {
      return address;
    }
    Matcher parts = REGISTER_BIT.matcher(address);
    if (!parts.matches()) {
      return address;
    }
    boolean wasNumber = parts.group(2).equals(",") || row.numbers().contains(column(key));
    if (wasNumber && parts.group(3).equals("1")) {
      throw new IllegalArgumentException(
          ("the address `%s` may be bit 1 or bit 10, since a spreadsheet took it for a number and"
                  + " drops the last zero of those; format the column as text and write `%s.01` or"
                  + " `%2$s.10`")
              .formatted(address, parts.group(1)));
    }
    return parts.group(1) + "." + parts.group(3);
  }

  static IllegalArgumentException lostZeros(String address, String mend) {
    return new IllegalArgumentException(
        "the address %s is ambiguous: a spreadsheet drops leading zeros, and turns 00001 into 1; %s"
            .formatted(TextNormalizer.quoted(address), mend));
  }

  /** From 0; -1 if the table has none for the key. */
  int column(String key) {
    return columns.computeIfAbsent(key, header::column);
  }
}
