package io.pcdbridge.text;

import java.util.regex.Pattern;

/**
 * Keeps text from becoming a spreadsheet formula, by an apostrophe wherever a cell could begin with
 * one: at the start, and after each character at which some spreadsheet splits cells.
 */
public final class FormulaEscape {
  private static final String CELL_START = "(?<![^;\\t\\r\\n])";
  private static final String ACTIVE = "(?=['\" ]*+[=+\\-@#;＝＋－＠])";
  private static final Pattern UNGUARDED = Pattern.compile(CELL_START + ACTIVE);
  private static final Pattern GUARDED = Pattern.compile(CELL_START + "'" + ACTIVE);
  private static final Pattern NUMBER =
      Pattern.compile("[+-]\\d*+\\.?\\d*+(?<=\\d)(?:[eE][+-]?\\d+)?");
  private static final Pattern KEPT_AS_TEXT =
      Pattern.compile("['\\s]*+=\"['\\s]*+([^\"]*)\"|'['\\s]*+(.*)");

  private FormulaEscape() {}

  public static String guard(String text) {
    if (text.isEmpty() || NUMBER.matcher(text).matches()) {
      return text;
    }
    return UNGUARDED.matcher(text).replaceAll("'");
  }

  public static String unguard(String text) {
    return text.indexOf('\'') < 0 ? text : GUARDED.matcher(text).replaceAll("");
  }

  /** People write {@code ="00001"} or {@code '00001} to keep the zeros. */
  public static String constant(String text) {
    boolean marked = text.startsWith("=") || text.startsWith("'");
    return marked && KEPT_AS_TEXT.matcher(text).matches()
        ? KEPT_AS_TEXT.matcher(text).replaceFirst("$1$2")
        : text;
  }
}
