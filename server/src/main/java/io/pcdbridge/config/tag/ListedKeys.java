package io.pcdbridge.config.tag;

import io.pcdbridge.core.driver.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;

/**
 * Tag keys as a tag list holds them: an empty text is an absent key, and spaces separate the items
 * of a list.
 */
public record ListedKeys(UnaryOperator<String> values, BiConsumer<String, String> faults)
    implements Settings {
  @Override
  public Optional<String> text(String key) {
    String value = values.apply(key);
    return value.isEmpty() ? Optional.empty() : Optional.of(value);
  }

  @Override
  public List<String> texts(String key) {
    return text(key).map(text -> List.of(text.split(" +", -1))).orElse(List.of());
  }

  @Override
  public Optional<Settings> block(String key) {
    return Optional.empty();
  }

  @Override
  public void fault(String key, String message) {
    faults.accept(key, message);
  }
}
