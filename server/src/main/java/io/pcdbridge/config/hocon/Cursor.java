package io.pcdbridge.config.hocon;

import com.typesafe.config.ConfigUtil;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Walks through the characters of one file, and counts its lines. */
final class Cursor {
  static final int END = -1;
  private static final Pattern ESCAPE = Pattern.compile("\\\\([\"\\\\/bfnrt]|u\\p{XDigit}{4})");
  private static final boolean[] RESERVED = new boolean[128];

  static {
    "$\"{}[]:=,#`^?!@*&\\\n".chars().forEach(character -> RESERVED[character] = true);
  }

  private final String text;
  private int at;
  private Place place;

  Cursor(String text, Path file) {
    this.text = text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    this.place = new Place(file, 1);
  }

  Place place() {
    return place;
  }

  int peek() {
    return at < text.length() ? text.charAt(at) : END;
  }

  boolean sees(String start) {
    return text.startsWith(start, at);
  }

  boolean take(String start) {
    boolean seen = sees(start);
    at += seen ? start.length() : 0;
    return seen;
  }

  /** Takes what the pattern matches here, which must lie within the line. */
  Optional<Matcher> take(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, Math.min(text.length(), at + Bounds.TEXT));
    if (!matcher.lookingAt()) {
      return Optional.empty();
    }
    at = matcher.end();
    return Optional.of(matcher);
  }

  boolean atEndOfLine() {
    int next = peek();
    return next == END || next == '\n' || next == '#' || (next == '/' && sees("//"));
  }

  boolean atEndOfValue() {
    int next = peek();
    return next == ',' || next == '}' || next == ']' || atEndOfLine();
  }

  /** Whether the value ends with the block that begins here. Takes nothing. */
  boolean blockEndsValue() {
    int from = at;
    Place line = place;
    int open = 0;
    do {
      skipSpace();
      if (peek() == '"') {
        quoted();
      } else if (peek() != END) {
        open += peek() == '{' ? 1 : peek() == '}' ? -1 : 0;
        at++;
      }
    } while (open > 0 && peek() != END);
    skipBlanks();
    boolean ends = atEndOfValue();
    at = from;
    place = line;
    return ends;
  }

  String blanks() {
    int from = at;
    skipBlanks();
    return at == from ? "" : since(from);
  }

  void skipBlanks() {
    while (isBlank(peek())) {
      at++;
    }
  }

  /** Skips blanks, comments and line ends. */
  void skipSpace() {
    for (skipBlanks(); atEndOfLine() && peek() != END; skipBlanks()) {
      int end = text.indexOf('\n', at);
      at = end < 0 ? text.length() : end + 1;
      place = end < 0 ? place : new Place(place.file(), place.line() + 1);
    }
  }

  /** Unquoted text with the blanks inside it; empty if there is none. In a key, a dot ends it. */
  String unquoted(boolean key) {
    int from = at;
    int end = at;
    for (int next = peek(); isPlain(next) && !(key && next == '.'); next = peek()) {
      at++;
      end = isBlank(next) ? end : at;
    }
    at = end;
    return since(from);
  }

  /** The quoted text that begins here, with its quotes and escapes, on one line. */
  String quoted() {
    if (take("\"\"\"")) {
      return ConfigUtil.quoteString(tripleQuoted());
    }
    int from = at++;
    for (int length = 0; !take("\""); length++) {
      Bounds.checkText(length + 1L, place);
      if (peek() == END || peek() == '\n') {
        throw fault("the quotes opened on this line are not closed; add a \"");
      }
      if (peek() != '\\') {
        at++;
      } else if (take(ESCAPE).isEmpty()) {
        throw fault("a backslash in quotes starts an escape; write \\\\ for one, or / in a path");
      }
    }
    return Quoting.escapeControls(text.substring(from, at));
  }

  /** What comes next, for a message. */
  String next() {
    int next = peek();
    if (next == END) {
      return "the end of the file";
    }
    return atEndOfLine() ? "the end of the line" : "`" + (char) next + "`";
  }

  HoconException fault(String message) {
    return new HoconException(place, message);
  }

  private String tripleQuoted() {
    int end = text.indexOf("\"\"\"", at);
    if (end < 0) {
      throw fault("the \"\"\" opened on this line is not closed");
    }
    while (text.startsWith("\"", end + 3)) {
      end++;
    }
    Bounds.checkText(end - at, place);
    String lines = text.substring(at, end);
    at = end + 3;
    int ends = (int) lines.chars().filter(character -> character == '\n').count();
    place = new Place(place.file(), place.line() + ends);
    return lines;
  }

  private String since(int from) {
    Bounds.checkText(at - from, place);
    return text.substring(from, at);
  }

  private boolean isPlain(int next) {
    if (next == '/' || next == '+') {
      return !sees("//") && !sees("+=");
    }
    return next != END && (next >= RESERVED.length || !RESERVED[next]);
  }

  private static boolean isBlank(int character) {
    if (character >= ' ' && character < 0x7F) {
      return character == ' ';
    }
    return character != '\n'
        && (Character.isWhitespace(character)
            || Character.isSpaceChar(character)
            || character == 0xFEFF);
  }
}
