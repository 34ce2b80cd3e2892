package io.pcdbridge.web.status;

import io.pcdbridge.scan.Watch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What pages keep open for as long as they keep asking. Its owner guards it against threads. */
final class Leases<K, V extends Watch> {
  /**
   * A page asks each second, so a lease that is this old belongs to a page that was closed without
   * notice.
   */
  static final int SECONDS = 6;

  private final Map<K, V> held = new HashMap<>();
  private final Map<K, Integer> ages = new HashMap<>();

  V renew(K key, Function<K, V> open) {
    ages.put(key, 0);
    return held.computeIfAbsent(key, open);
  }

  boolean hasRoom(K key, int most) {
    return held.size() < most || held.containsKey(key);
  }

  void end(K key) {
    ages.remove(key);
    Optional.ofNullable(held.remove(key)).ifPresent(Watch::close);
  }

  /** To be called once a second. */
  void age() {
    for (K key : List.copyOf(ages.keySet())) {
      if (ages.merge(key, 1, Integer::sum) > SECONDS) {
        end(key);
      }
    }
  }
}
