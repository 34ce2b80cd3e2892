package io.pcdbridge.config.hocon;

import io.pcdbridge.config.hocon.Hocon.Surroundings;
import java.util.regex.Pattern;

/** Recognises common typing mistakes, so that the message can say how to fix them. */
final class CommonMistakes {
  private static final String ENDS_OF_TEXT = "{}[],\"#\n";
  private static final String FALSE_QUOTES = "'“”„‘’«";
  private static final Pattern REST_OF_TEXT = Pattern.compile("[^\\s,}\\]]*");

  private final Cursor in;
  private final Surroundings surroundings;

  CommonMistakes(Cursor in, Surroundings surroundings) {
    this.in = in;
    this.surroundings = surroundings;
  }

  /** Takes unquoted text. If it should have been in quotes, says so and reads on as if it were. */
  String unquotedValue() {
    String text = in.unquoted(false);
    if (!text.isEmpty() && FALSE_QUOTES.indexOf(text.charAt(0)) >= 0) {
      throw in.fault("only straight double quotes enclose a text; write \" for " + text.charAt(0));
    }
    int next = in.peek();
    if (next == Cursor.END || next == '"' || in.sees("${")) {
      return text;
    }
    if (ENDS_OF_TEXT.indexOf(next) >= 0 || !(text.isEmpty() || isReserved(next))) {
      return text;
    }
    if (next == '=' || in.sees("+=")) {
      throw in.fault(
          "a comma or a new line is missing before the key, or a text with `=` needs quotes");
    }
    String whole = text + in.take(REST_OF_TEXT).orElseThrow().group();
    surroundings.fault(
        in.place(),
        "a text with `%c` needs quotes; write \"%s\"".formatted(next, whole.replace("\\", "\\\\")));
    return whole;
  }

  /** HOCON would merge two blocks on one line into one, and so lose a tag. */
  void checkComma(ValuePart before) {
    if (before instanceof KeySet && in.peek() == '{') {
      throw in.fault("a comma is missing between `}` and `{`");
    }
  }

  static HoconException keyWithoutValue(String key, Place place) {
    String mend =
        key.chars().allMatch(Character::isDigit)
            ? "write a decimal point, as in 0.1, and put a list in [ ]"
            : "write key = value, and put a text with a comma in quotes";
    return new HoconException(place, "`" + key + "` is read as a key, but has no value; " + mend);
  }

  private static boolean isReserved(int character) {
    return "$:=`^?!@*&\\+".indexOf(character) >= 0;
  }
}
