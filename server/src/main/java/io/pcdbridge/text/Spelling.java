package io.pcdbridge.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;

/** Guesses which word a user meant. */
public final class Spelling {
  private static final int LONGEST_WORD = 64;

  private Spelling() {}

  /**
   * The choice that is one or two typing mistakes away, or that the typed word begins or is the
   * start of.
   */
  public static Optional<String> closest(String typed, Collection<String> choices) {
    String word = plain(typed);
    if (word.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    return choices.stream()
        .filter(choice -> resembles(word, plain(choice)))
        .min(Comparator.comparingInt(choice -> distance(word, plain(choice))));
  }

  /** The end of a message: the likely choice, or else all of them. */
  public static String advice(String typed, Collection<String> choices) {
    return closest(typed, choices)
        .map(choice -> "did you mean `" + choice + "`?")
        .orElseGet(() -> "choose from " + String.join(", ", new TreeSet<>(choices)));
  }

  private static boolean resembles(String word, String choice) {
    int shorter = Math.min(word.length(), choice.length());
    return distance(word, choice) <= (shorter > 5 ? 2 : 1)
        || (shorter >= 3 && (word.startsWith(choice) || choice.startsWith(word)));
  }

  private static String plain(String word) {
    return word.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
  }

  /** How many letters must be added, dropped, changed or swapped with their neighbour. */
  private static int distance(String a, String b) {
    int[][] steps = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          steps[i][j] = i + j;
          continue;
        }
        int changed = steps[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        steps[i][j] = Math.min(changed, Math.min(steps[i - 1][j], steps[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          steps[i][j] = Math.min(steps[i][j], steps[i - 2][j - 2] + 1);
        }
      }
    }
    return steps[a.length()][b.length()];
  }
}
