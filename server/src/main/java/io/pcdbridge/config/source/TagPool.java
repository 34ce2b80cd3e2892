package io.pcdbridge.config.source;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/** Counts the tags of one configuration, and lets them share their equal parts. */
public final class TagPool {
  private final Map<Object, Object> shared = new HashMap<>();
  private int tags;

  /** Whether the plant has room for one more tag. */
  public boolean admitTag() {
    return ++tags <= ConfigLimits.TAGS;
  }

  /** The first of all equal values, so that a million tags hold few objects. */
  @SuppressWarnings("unchecked")
  public <T> T shared(T value) {
    return (T) shared.computeIfAbsent(value, Function.identity());
  }
}
