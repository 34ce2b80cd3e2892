package io.pcdbridge.config.source;

import io.pcdbridge.core.driver.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Keys that come from no file. The first fault is thrown as an IllegalArgumentException. */
public record TextSettings(Map<String, String> values) implements Settings {
  @Override
  public Optional<String> text(String key) {
    return Optional.ofNullable(values.get(key));
  }

  @Override
  public List<String> texts(String key) {
    return text(key).stream().toList();
  }

  @Override
  public Optional<Settings> block(String key) {
    return Optional.empty();
  }

  @Override
  public void fault(String key, String message) {
    throw new IllegalArgumentException(message);
  }
}
