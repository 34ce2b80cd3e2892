package io.pcdbridge.scan.traffic;

import io.pcdbridge.scan.traffic.FaultSeries.Excerpt;
import io.pcdbridge.scan.traffic.FaultSeries.Likeness;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * The telegrams from before the faults of a whole plant, in bounded memory. It outlives reloads.
 * Channels add to it; a reader takes no lock, and so delays no channel.
 */
public final class FaultArchive {
  static final int MOST_SERIES = 500;

  /** Of like series, the first stays, and the latest others. */
  static final int MOST_ALIKE = 5;

  /** A like fault after so long a pause begins a new series. */
  static final long PAUSE_MILLIS = Duration.ofMinutes(10).toMillis();

  /** In a flood, frames are copied no more often than this. */
  static final long COPIES_APART_MILLIS = Duration.ofSeconds(10).toMillis();

  private final Map<Long, FaultSeries> all = new ConcurrentHashMap<>();

  /** The ids of like series, oldest first. */
  private final Map<Likeness, List<Long>> alike = new HashMap<>();

  private final Map<String, Integer> seriesOfChannel = new HashMap<>();
  private long lastId;

  /** While it is full of recent faults, it is searched for room only once in a while. */
  private long noRoomAt = Long.MIN_VALUE / 2;

  private volatile long notKept;

  /** The one with the latest fault first. */
  public List<FaultSeries> series() {
    return List.copyOf(all.values()).stream()
        .sorted(
            Comparator.comparingLong(FaultSeries::lastMillis)
                .thenComparingLong(FaultSeries::id)
                .reversed())
        .toList();
  }

  public Optional<FaultSeries> series(long id) {
    return Optional.ofNullable(all.get(id));
  }

  /** How many faults found no room. */
  public long notKept() {
    return notKept;
  }

  /** Counts a fault. The frames are asked for only if they will be kept. */
  public synchronized void add(
      Likeness likeness, long epochMillis, String cause, Supplier<List<KeptFrame>> frames) {
    List<Long> ids = alike.getOrDefault(likeness, List.of());
    FaultSeries last = ids.isEmpty() ? null : all.get(ids.get(ids.size() - 1));
    if (last != null && !hasEnded(last, epochMillis)) {
      boolean copy =
          !likeness.kind().canFlood()
              || Math.abs(epochMillis - last.latest().epochMillis()) >= COPIES_APART_MILLIS;
      Excerpt latest = copy ? new Excerpt(epochMillis, cause, frames.get()) : last.latest();
      all.put(
          last.id(),
          new FaultSeries(
              last.id(), likeness, last.count() + 1, last.first(), latest, epochMillis));
      return;
    }
    if (ids.size() >= MOST_ALIKE) {
      remove(ids.get(1), likeness);
    } else if (all.size() >= MOST_SERIES && !makeRoom(likeness, epochMillis)) {
      notKept = notKept + 1;
      return;
    }
    var excerpt = new Excerpt(epochMillis, cause, frames.get());
    long id = ++lastId;
    all.put(id, new FaultSeries(id, likeness, 1, excerpt, excerpt, epochMillis));
    alike.computeIfAbsent(likeness, unused -> new ArrayList<>()).add(id);
    seriesOfChannel.merge(likeness.channel(), 1, Integer::sum);
  }

  /**
   * Drops the series that ended longest ago. If none has ended, a channel that has more than its
   * share gives up its newest. So a great outage keeps the first faults of every channel.
   */
  private boolean makeRoom(Likeness wanted, long now) {
    int own = seriesOfChannel.getOrDefault(wanted.channel(), 0);
    if (own > 0 && Math.abs(now - noRoomAt) < COPIES_APART_MILLIS) {
      return false;
    }
    Optional<FaultSeries> dropped =
        all.values().stream()
            .filter(series -> hasEnded(series, now))
            .min(Comparator.comparingLong(FaultSeries::lastMillis))
            .or(
                () ->
                    all.values().stream()
                        .filter(series -> share(series) > own + 1)
                        .max(
                            Comparator.comparingInt(this::share)
                                .thenComparingLong(FaultSeries::id)));
    dropped.ifPresentOrElse(series -> remove(series.id(), series.likeness()), () -> noRoomAt = now);
    return dropped.isPresent();
  }

  private int share(FaultSeries series) {
    return seriesOfChannel.getOrDefault(series.likeness().channel(), 0);
  }

  private void remove(Long id, Likeness likeness) {
    all.remove(id);
    alike.computeIfPresent(likeness, (unused, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
    seriesOfChannel.computeIfPresent(
        likeness.channel(), (unused, count) -> count == 1 ? null : count - 1);
  }

  private static boolean hasEnded(FaultSeries series, long now) {
    return Math.abs(now - series.lastMillis()) >= PAUSE_MILLIS;
  }
}
