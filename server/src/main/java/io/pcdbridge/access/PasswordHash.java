package io.pcdbridge.access;

import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An Argon2id hash with its cost. Salt and digest are Base64 without padding. */
public record PasswordHash(int kibibytes, int passes, int lanes, String salt, String digest) {
  private static final int MOST_KIBIBYTES = 256 * 1024;
  private static final int MOST_PASSES = 32;
  private static final Pattern FORM =
      Pattern.compile(
          "\\$argon2id\\$v=19\\$m=([1-9]\\d{0,8}),t=([1-9]\\d{0,8}),p=([1-9]\\d?)"
              + "\\$([A-Za-z0-9+/]{11,128})\\$([A-Za-z0-9+/]{22,128})");

  /** Reads the usual PHC form. A refusal never repeats the text, which may be a password. */
  public static PasswordHash parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches() || parts.group(4).length() % 4 == 1 || parts.group(5).length() % 4 == 1) {
      throw new IllegalArgumentException(
          "`password-hash` must be the whole line that `pcdbridge passwd` prints, in double quotes;"
              + " it begins with $argon2id$");
    }
    var hash =
        new PasswordHash(
            Integer.parseInt(parts.group(1)),
            Integer.parseInt(parts.group(2)),
            Integer.parseInt(parts.group(3)),
            parts.group(4),
            parts.group(5));
    if (hash.kibibytes > MOST_KIBIBYTES || hash.passes > MOST_PASSES) {
      throw new IllegalArgumentException(
          "`password-hash` costs too much to check (the most is m=%d,t=%d); make a new one with `pcdbridge passwd`"
              .formatted(MOST_KIBIBYTES, MOST_PASSES));
    }
    return hash;
  }

  public byte[] saltBytes() {
    return Base64.getDecoder().decode(salt);
  }

  public byte[] digestBytes() {
    return Base64.getDecoder().decode(digest);
  }

  @Override
  public String toString() {
    return "$argon2id$v=19$m="
        + kibibytes
        + ",t="
        + passes
        + ",p="
        + lanes
        + "$"
        + salt
        + "$"
        + digest;
  }
}
