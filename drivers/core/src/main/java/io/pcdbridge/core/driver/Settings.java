package io.pcdbridge.core.driver;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The keys of one channel, device or block. A key is known once it has been asked for, and the
 * others are reported as unknown, so ask for every key on every path. A wrong value is reported as
 * a fault and then reads as absent: carry on with a default, so that the user gets all faults at
 * once.
 */
public interface Settings {
  Optional<String> text(String key);

  /** A list of texts; a single text counts as a list of one. */
  List<String> texts(String key);

  Optional<Settings> block(String key);

  /** Reports a fault at the key's line. The message names the cause and the fix. */
  void fault(String key, String message);

  /** Applies a parser that throws {@link IllegalArgumentException} with a message for the user. */
  default <T> Optional<T> parsed(String key, Function<String, T> parser) {
    try {
      return text(key).map(parser);
    } catch (IllegalArgumentException e) {
      fault(key, String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  default Optional<Integer> integer(String key, int min, int max) {
    return parsed(key, text -> SettingSyntax.integer(key, text, min, max));
  }

  default Optional<Boolean> flag(String key) {
    return parsed(key, text -> SettingSyntax.flag(key, text));
  }

  default Optional<Duration> duration(String key) {
    return parsed(key, text -> SettingSyntax.duration(key, text));
  }

  /** One of an enum's constants, in any case and with hyphens for underscores. */
  default <E extends Enum<E>> Optional<E> choice(String key, Class<E> choices) {
    return parsed(key, text -> SettingSyntax.choice(key, text, choices));
  }
}
