package io.pcdbridge.config.taglist;

import io.pcdbridge.config.taglist.SkippedRows.Reason;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a PG5 symbol means, whichever file it stands in. */
final class Pg5Symbols {
  private static final Set<String> POINTS = Set.of("R", "F", "I", "O", "T", "C");
  private static final Set<String> DATA = Set.of("DB", "TEXT", "X", "DBX");
  private static final Set<String> BLOCKS =
      Set.of("COB", "PB", "FB", "XOB", "SB", "ST", "TR", "IST");
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d{1,9})?\\s*(?:\\[\\s*(\\d{1,9})\\s*]|\\.\\.\\s*(\\d{1,9}))?");
  private static final Pattern FORMATTED = Pattern.compile("\\d[\\d.,' ]*+(?:[eE][+-]?\\d+)?");
  private static final Pattern HEXADECIMAL = Pattern.compile("0?(\\p{XDigit}{1,8})[Hh]");

  private Pg5Symbols() {}

  static boolean isMedium(String word) {
    String medium = TextNormalizer.upper(word);
    return POINTS.contains(medium)
        || DATA.contains(medium)
        || BLOCKS.contains(medium)
        || medium.equals("K");
  }

  static boolean isSystem(String name) {
    return name.startsWith("_") || name.regionMatches(true, 0, "S.", 0, 2);
  }

  /**
   * Takes a symbol as a row, or counts it as left out.
   *
   * @param medium empty for a constant
   * @param value as in {@code 12}, {@code 12[4]} or {@code 12..15}; it may lack the address
   */
  static void add(
      TagListBuilder found, int line, String name, String medium, String value, String comment) {
    String kind = TextNormalizer.upper(medium);
    if (POINTS.contains(kind)) {
      addPoint(found, line, name, kind, value, comment);
    } else if (kind.isEmpty() || kind.equals("K")) {
      noteController(found, name, value);
      found.leaveOut(line, Reason.CONSTANT);
    } else if (DATA.contains(kind)) {
      found.leaveOut(line, Reason.DATA);
    } else {
      found.leaveOut(line, BLOCKS.contains(kind) ? Reason.PROGRAM_BLOCK : Reason.OTHER_MEDIUM);
    }
  }

  private static void addPoint(
      TagListBuilder found, int line, String name, String medium, String value, String comment) {
    Matcher parts = ADDRESS.matcher(value);
    if (!parts.matches() && FORMATTED.matcher(value).matches()) {
      found.fault(line, TextNormalizer.quoted(value) + " is no address; write it as plain digits");
    } else if (!parts.matches()) {
      found.leaveOut(line, Reason.COMPUTED);
    } else if (parts.group(1) == null) {
      found.leaveOut(line, Reason.NO_ADDRESS);
    } else {
      int first = Integer.parseInt(parts.group(1));
      String length =
          parts.group(3) == null
              ? parts.group(2)
              : String.valueOf(Integer.parseInt(parts.group(3)) - first + 1);
      Map<String, String> keys = length == null ? Map.of() : Map.of("length", length);
      found.row(line, name, medium + " " + first, comment, keys);
    }
  }

  private static void noteController(TagListBuilder found, String name, String value) {
    if (name.equalsIgnoreCase("S.CPU.SbusStation") && TextNormalizer.isDigits(value)) {
      found.controller(TagList.STATION, value);
    } else if (name.equalsIgnoreCase("S.CPU.IPAddress")) {
      Matcher digits = HEXADECIMAL.matcher(value);
      int ip = digits.matches() ? Integer.parseUnsignedInt(digits.group(1), 16) : 0;
      if (ip != 0) {
        found.controller(
            TagList.IP_ADDRESS,
            (ip >>> 24) + "." + ((ip >> 16) & 255) + "." + ((ip >> 8) & 255) + "." + (ip & 255));
      }
    }
  }
}
