package io.pcdbridge.buffer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.regex.Pattern;

/**
 * The first line of a {@link WaitingFile}, which says what its records hold.
 *
 * @param content such as {@code history}
 * @param version of the records' format, from 1 to 8
 */
public record FileTitle(String content, int version) {
  byte[] toBytes() {
    return (words() + version + "\n").getBytes(US_ASCII);
  }

  /** Whether the first bytes of a file, as many as this title has, are those of a later version. */
  boolean isOlderThan(byte[] found) {
    return new String(found, US_ASCII)
        .matches(Pattern.quote(words()) + "[" + (version + 1) + "-9][\\d\\n]");
  }

  private String words() {
    return "pcdbridge waiting " + content + " ";
  }
}
