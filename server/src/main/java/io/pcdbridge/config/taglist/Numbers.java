package io.pcdbridge.config.taglist;

import io.pcdbridge.config.taglist.TagListException.Problem;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one file in either notation. Whether {@code 1.234} is about one or about a
 * thousand only the file's other numbers can tell, so that is judged at the end.
 */
final class Numbers {
  private static final int LONGEST = 64;
  private static final int MOST_PLACES = 24;
  private static final int MAX_DOUBTS = 10;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d+[.,]?\\d*|[.,]\\d+)(?:[eE][+-]?\\d{1,3})?");
  private static final Pattern DOUBTFUL = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([.,' ’])\\d{3}(?:\\1\\d{3})*(?:(?!\\1)[.,]\\d+)?");

  private final boolean commasLikely;
  private final Map<String, String> settled = new HashMap<>();
  private final List<Problem> doubtfulPoints = new ArrayList<>();
  private final List<Problem> doubtfulCommas = new ArrayList<>();
  private boolean sawPoint;
  private boolean sawComma;

  Numbers(boolean commasLikely) {
    this.commasLikely = commasLikely;
  }

  /**
   * The number with a decimal point.
   *
   * @throws IllegalArgumentException if the text is no number
   */
  String plain(int line, String title, String written) {
    String known = settled.get(written);
    if (known != null) {
      return known;
    }
    String text = written.length() > LONGEST ? "" : written.replace('−', '-').replace('–', '-');
    if (DOUBTFUL.matcher(text).matches()) {
      doubt(line, title, text);
      return text(new BigDecimal(text.replace(',', '.')));
    }
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches()) {
      text = text.replace(grouped.group(1), "");
    }
    if (!DECIMAL.matcher(text).matches()) {
      throw new IllegalArgumentException(
          "%s must be a number such as 0.1 or -40, not %s"
              .formatted(TextNormalizer.quoted(title), TextNormalizer.quoted(written)));
    }
    sawPoint |= text.contains(".");
    sawComma |= text.contains(",");
    String plain = text(new BigDecimal(text.replace(',', '.')));
    settled.put(written, plain);
    return plain;
  }

  /** One spelling for each number, with an exponent only where it would be very long without. */
  static String text(BigDecimal number) {
    BigDecimal shortest = number.stripTrailingZeros();
    return Math.abs(shortest.scale()) > MOST_PLACES
        ? shortest.toString()
        : shortest.toPlainString();
  }

  void reportDoubts(TagListBuilder found) {
    if (sawComma || (commasLikely && !sawPoint)) {
      doubtfulPoints.forEach(doubt -> found.fault(doubt.line(), doubt.message()));
    }
    if (sawPoint || !sawComma) {
      doubtfulCommas.forEach(doubt -> found.fault(doubt.line(), doubt.message()));
    }
  }

  private void doubt(int line, String title, String text) {
    boolean point = text.contains(".");
    List<Problem> doubts = point ? doubtfulPoints : doubtfulCommas;
    if (doubts.size() < MAX_DOUBTS) {
      doubts.add(
          new Problem(
              line,
              ("`%s` under %s is ambiguous, since the %s may mark decimals or thousands in this"
                      + " file; write `%s` or `%1$s0`")
                  .formatted(
                      text,
                      TextNormalizer.quoted(title),
                      point ? "point" : "comma",
                      text.replaceAll("[.,]", ""))));
    }
  }
}
