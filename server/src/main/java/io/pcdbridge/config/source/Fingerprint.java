package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.HoconObject;
import io.pcdbridge.config.hocon.Value;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A digest of keys and values that ignores their order, layout and comments. */
final class Fingerprint {
  private final MessageDigest digest;

  private Fingerprint() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  /** Of two blocks with the same key, the first counts. */
  static String of(List<HoconObject> blocks, Set<String> except) {
    var fingerprint = new Fingerprint();
    fingerprint.add(blocks, except);
    return HexFormat.of().formatHex(fingerprint.digest.digest());
  }

  private void add(List<HoconObject> blocks, Set<String> except) {
    Map<String, Value> sorted = new TreeMap<>();
    for (HoconObject block : blocks) {
      for (int i = 0; i < block.size(); i++) {
        sorted.putIfAbsent(block.key(i).toLowerCase(Locale.ROOT), block.value(i));
      }
    }
    sorted.keySet().removeAll(except);
    add("{" + sorted.size());
    sorted.forEach(
        (key, value) -> {
          add(key);
          add(value);
        });
  }

  private void add(Value value) {
    if (value instanceof HoconObject block) {
      add(List.of(block), Set.of());
    } else if (value instanceof Value.Items list) {
      add("[" + list.items().size());
      list.items().forEach(this::add);
    } else {
      add(value instanceof Value.Text text ? "=" + text.text() : "null");
    }
  }

  private void add(String part) {
    digest.update((part.length() + ":" + part).getBytes(StandardCharsets.UTF_8));
  }
}
