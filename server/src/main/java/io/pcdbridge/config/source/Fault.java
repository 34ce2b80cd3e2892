package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Place;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Something wrong in a user's file.
 *
 * @param line from 1; 0 if the fault concerns the whole file
 * @param message the cause and the fix
 * @param unknownKey present if the fault is a key that its block does not know
 */
public record Fault(Path file, int line, String message, Optional<UnknownKey> unknownKey) {
  private static final int LONGEST_MESSAGE = 600;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  /**
   * A key that its block does not know.
   *
   * @param misspelt whether the message names a known key that was probably meant
   */
  public record UnknownKey(String name, boolean misspelt) {}

  public Fault(Path file, int line, String message) {
    this(file, line, message, Optional.empty());
  }

  /** Messages quote what the user wrote, which may be long, or hold terminal control characters. */
  public Fault {
    if (message.length() > LONGEST_MESSAGE) {
      int half = LONGEST_MESSAGE / 2;
      message = message.substring(0, half) + "..." + message.substring(message.length() - half);
    }
    message = CONTROL.matcher(message).replaceAll("?");
  }

  @Override
  public String toString() {
    return new Place(file, line) + ": " + message;
  }
}
