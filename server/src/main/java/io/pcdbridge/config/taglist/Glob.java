package io.pcdbridge.config.taglist;

import java.util.List;

/**
 * A pattern for a whole name in any case: {@code *} is any text, dots too, {@code ?} one letter.
 */
public record Glob(String text) {
  public Glob {
    text = TextNormalizer.clean(text);
  }

  public static List<Glob> all(List<String> texts) {
    return texts.stream().map(Glob::new).toList();
  }

  /** Unlike a regular expression, this cannot take exponential time. */
  public boolean matches(String name) {
    int wanted = 0;
    int afterStar = -1;
    int resume = 0;
    for (int at = 0; at < name.length(); ) {
      boolean more = wanted < text.length();
      if (more && text.charAt(wanted) == '*') {
        afterStar = ++wanted;
        resume = at;
      } else if (more
          && (text.charAt(wanted) == '?' || text.regionMatches(true, wanted, name, at, 1))) {
        wanted++;
        at++;
      } else if (afterStar >= 0) {
        wanted = afterStar;
        at = ++resume;
      } else {
        return false;
      }
    }
    while (wanted < text.length() && text.charAt(wanted) == '*') {
      wanted++;
    }
    return wanted == text.length();
  }

  @Override
  public String toString() {
    return text;
  }
}
