package io.pcdbridge.scan.engine;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.BadTags;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.engine.reading.Watcher;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Sums up a device's watchers by tag, on any thread. */
final class WatchedTags {
  /** Kept, since the page asks each second and there may be a million watchers. */
  private record Count(WeakReference<List<Watcher>> of, int tags) {}

  private volatile Count last = new Count(new WeakReference<>(List.of()), 0);

  static BadTags bad(List<Watcher> watchers) {
    Set<String> counted = new HashSet<>();
    List<BadTags.Named> first = new ArrayList<>();
    for (Watcher watcher : watchers) {
      Quality fault = watcher.faultTold();
      if (fault != null && counted.add(watcher.tag().name()) && first.size() < BadTags.MOST_NAMED) {
        first.add(new BadTags.Named(watcher.tag().name(), fault));
      }
    }
    return new BadTags(counted.size(), first);
  }

  static Map<String, Quality> qualities(List<Watcher> watchers) {
    Map<String, Quality> qualities = new HashMap<>();
    for (Watcher watcher : watchers) {
      Quality told = watcher.told();
      if (!watcher.isClosed() && told != Quality.WAITING_FOR_INITIAL_DATA) {
        // Two watchers of one tag can differ for a moment.
        qualities.merge(watcher.tag().name(), told, (one, other) -> one.isFault() ? one : other);
      }
    }
    return qualities;
  }

  @SuppressWarnings("ReferenceEquality") // The list is replaced whenever it changes.
  int count(List<Watcher> watchers, Device device) {
    Count count = last;
    if (count.of.get() != watchers) {
      long tags =
          watchers.stream()
              .map(Watcher::tag)
              .filter(tag -> isOwn(tag, device))
              .map(Tag::name)
              .distinct()
              .count();
      count = new Count(new WeakReference<>(watchers), (int) tags);
      last = count;
    }
    return count.tags;
  }

  /** False for a tag that is derived from a configured one, as for its unscaled value. */
  private static boolean isOwn(Tag tag, Device device) {
    return tag.details().origin() != Tag.Origin.CONFIGURED || device.tags().containsKey(tag.name());
  }
}
