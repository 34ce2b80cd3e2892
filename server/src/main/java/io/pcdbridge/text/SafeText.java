package io.pcdbridge.text;

import com.google.gson.JsonPrimitive;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Escapes text from a user or a client, so that it cannot forge a log line or control a terminal.
 */
public final class SafeText {
  /** Control characters, line separators, and the marks that reverse the direction of text. */
  private static final Pattern UNSAFE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

  private SafeText() {}

  /** The text, with each such character written as JSON would escape it. */
  public static String line(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(found -> Matcher.quoteReplacement(escape(found.group().charAt(0))));
  }

  /** The text as a JSON string, in quotes. */
  public static String json(String text) {
    return line(new JsonPrimitive(text).toString());
  }

  /** The start of a text that is too long, followed by three dots. */
  public static String shorten(String text, int longest) {
    return text.length() > longest ? text.substring(0, longest) + "..." : text;
  }

  private static String escape(char unsafe) {
    return switch (unsafe) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> "\\u%04x".formatted((int) unsafe);
    };
  }
}
