package io.pcdbridge.config.taglist;

import java.util.List;
import java.util.regex.Pattern;

/** The public symbols in the listing of PG5's linker, a .map file. */
final class LinkerMap {
  private static final Pattern BANNER = Pattern.compile("(?im)^\\h*+\\f?SAIA\\h+PG5\\h+LINKER");
  private static final Pattern WORDS = Pattern.compile("\\s+");

  private LinkerMap() {}

  static boolean recognises(String head) {
    return BANNER.matcher(head).find();
  }

  static TagList read(String text) {
    List<String> lines = text.lines().map(TextNormalizer::clean).toList();
    int at = 0;
    while (at < lines.size() && !lines.get(at).equalsIgnoreCase("PUBLIC SYMBOLS")) {
      at++;
    }
    var found = new TagListBuilder(TagList.Format.PG5_MAP);
    for (at++; at < lines.size() && !endsSymbols(lines, at); at++) {
      int first = at + 1;
      String row = lines.get(at);
      // A long name stands alone.
      if (!row.isEmpty() && !WORDS.matcher(row).find()) {
        do {
          at++;
        } while (at < lines.size() && lines.get(at).isEmpty());
        row += at < lines.size() ? " " + lines.get(at) : "";
      }
      if (!row.isEmpty()) {
        readRow(found, first, row);
      }
    }
    // The indent of a row that was cut short looks like the blank line.
    if (at >= lines.size() || (at == lines.size() - 1 && !TextNormalizer.endsWithLineEnd(text))) {
      throw new TagListException(
          lines.size(),
          "the listing ends before its PUBLIC SYMBOLS do: it is half saved, or the link failed;"
              + " build again");
    }
    return found.finish();
  }

  /** A blank line ends them, unless it is a stray one and a symbol follows. */
  private static boolean endsSymbols(List<String> lines, int at) {
    if (!lines.get(at).isEmpty()) {
      return false;
    }
    return lines.subList(at + 1, Math.min(lines.size(), at + 3)).stream()
        .noneMatch(line -> line.matches("\\S+\\s.*\\d#[\\d\\s#]*"));
  }

  private static void readRow(TagListBuilder found, int line, String row) {
    String[] words = WORDS.split(row, 4);
    if (words.length < 3) {
      found.fault(
          line, TextNormalizer.quoted(row) + " is no symbol: the file is damaged; build again");
    } else if (words[1].chars().allMatch(Character::isLetter)) {
      Pg5Symbols.add(found, line, words[0], words[1], words[2], "");
    } else {
      Pg5Symbols.add(found, line, words[0], "", words[1], "");
    }
  }
}
