package io.pcdbridge.config.hocon;

import io.pcdbridge.config.hocon.Key.Assignment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A block or an included file that goes on with keys from before it. Release 1 merged the values
 * inside it first, and the library merges from top to bottom. That matters where it gives such a
 * key two values.
 */
final class Reopening {
  private record First(boolean adds, Optional<Key.Repeated> fault) {}

  private final GuardedText draft;
  private final int start;
  private final Map<Key, First> firsts = new LinkedHashMap<>();

  Reopening(GuardedText draft) {
    this.draft = draft;
    this.start = draft.values;
  }

  /** Takes note of the value that the key has just been given. */
  void assigned(Key key, boolean adds, Optional<Key.Repeated> fault) {
    First first = key.since < start ? firsts.putIfAbsent(key, new First(adds, fault)) : null;
    int count = key.assignments.size();
    if (first == null || key.isPlain() || count == 1) {
      return;
    }
    Assignment newest = key.assignments.get(count - 1);
    if (adds
        ? !first.adds() && key.assignments.get(count - 2).mayBeAbsent()
        : first.adds() && newest.mayBeAbsent()) {
      throw HoconException.unclearList(newest.place, key.name);
    }
    List<String> path = key.path();
    firsts.forEach(
        (inner, given) -> {
          if (given.adds()
              && !inner.equals(key)
              && SubstitutionTargets.startsWith(inner.path(), path)) {
            throw HoconException.unclearList(newest.place, inner.name);
          }
        });
    for (ValuePart part : newest.parts) {
      if (!adds
          && part instanceof ValuePart.Reference own
          && (own.path().equals(path)
              || SubstitutionTargets.concat(own.base(), own.path()).equals(path))) {
        throw HoconException.unclearEarlier(own);
      }
    }
    // As in `port = 4841, port = ${?PORT}`, the first value is only a default for the second.
    first.fault().ifPresent(draft.repeated::remove);
    key.regrouped = true;
  }
}
