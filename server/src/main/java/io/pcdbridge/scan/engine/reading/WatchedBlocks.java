package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.engine.request.CellCache;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import io.pcdbridge.scan.plan.DeviceReadPlanner;
import io.pcdbridge.scan.plan.PollBlock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** From a device's watchers to the blocks that must be polled for them. */
public final class WatchedBlocks {
  /** A client takes its first value to be current, so a cached one may be this old at most. */
  private static final long OLDEST_FIRST_VALUE = Duration.ofSeconds(1).toNanos();

  private WatchedBlocks() {}

  /**
   * Plans the polls, and tells each watcher what can be said without a read.
   *
   * @param cache null while the device is in doubt, and what it last said cannot be called good
   */
  public static List<PollBlock> plan(
      List<Watcher> watchers,
      boolean offline,
      @Nullable CellCache cache,
      RefusalSearch search,
      BackgroundReads background,
      Loop loop) {
    DeviceReadPlanner plans = search.plans();
    NavigableMap<Long, List<Span>> wanted = new TreeMap<>();
    NavigableMap<Long, List<Span>> lookedAt = new TreeMap<>();
    long now = loop.nanoTime();
    long epochMillis = loop.epochMillis();
    for (Watcher watcher : watchers) {
      Tag tag = watcher.tag;
      Quality refusal =
          offline
              ? Quality.NO_COMMUNICATION
              : search.refusalOf(tag, !watcher.isBackground() || !background.mustYield());
      watcher.refused = refusal != null;
      if (refusal != null) {
        watcher.fail(refusal, now, epochMillis);
        continue;
      }
      boolean split = plans.isSplit(tag);
      if (split != (watcher.assembly != null)) {
        watcher.assembly = split ? new ArrayAssembler(tag) : null;
      }
      List<Span> parts = plans.parts(tag);
      if (!watcher.hasReading() && parts.stream().anyMatch(search::awaitsSearch)) {
        // Polling it might cost more timeouts. The search will read it when the line can spare
        // them.
        continue;
      }
      CellSnapshot held =
          watcher.isNew() && cache != null
              ? cache.fresh(tag.span(), Math.min(watcher.interval, OLDEST_FIRST_VALUE), now)
              : null;
      if (held != null) {
        watcher.offer(held, 0);
      }
      (watcher.isBackground() ? lookedAt : wanted)
          .computeIfAbsent(watcher.interval, interval -> new ArrayList<>())
          .addAll(parts);
    }
    List<PollBlock> blocks = new ArrayList<>(plans.repeated(wanted));
    blocks.addAll(background.plan(plans, lookedAt, blocks));
    return blocks;
  }
}
