package io.pcdbridge.scan.engine;

import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.scan.traffic.FaultArchive;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The engine of a server that is one of a pair. It starts on standby, with no link open.
 *
 * <p>Each change of role makes all channels and devices anew, as a reload does. That can take long,
 * and may have to wait for a reload, so it has a thread of its own. Nothing unsafe waits for it:
 * the old channels stop by themselves when their {@link LeaseTerm} is over. No call here blocks.
 */
public final class EngineUnderLease {
  private static final Logger LOG = LoggerFactory.getLogger(EngineUnderLease.class);

  /** How soon a lapse is found if neither the lease's keeper nor a telegram finds it. */
  private static final long CHECK_INTERVAL = Duration.ofMillis(50).toNanos();

  private static final long RETRY = Duration.ofMillis(500).toNanos();

  private final Engine engine;
  private final Loop watchdog;
  private final Loop changes;
  private volatile LeaseTerm term = LeaseTerm.STANDBY;

  // These belong to the loop of the changes.
  private Loop.Timer retry = Loop.Timer.NONE;
  private boolean failing;

  /** On given loops, which no channel may share. */
  public EngineUnderLease(
      Plant plant, Links links, Loop watchdog, Loop changes, Optional<FaultArchive> faults) {
    this.watchdog = watchdog;
    this.changes = changes;
    engine = new Engine(links, watchdog, faults.orElse(null), this::currentTerm);
    engine.apply(plant);
  }

  /** On threads of its own, which end with the {@link #engine}. */
  public static EngineUnderLease start(Plant plant, Links links, Optional<FaultArchive> faults) {
    var stopped = new CompletableFuture<Boolean>();
    try {
      Loop watchdog = threadUntil(stopped, "watchdog");
      Loop changes = threadUntil(stopped, "role changes");
      var started = new EngineUnderLease(plant, links, watchdog, changes, faults);
      started.engine.afterStop(() -> stopped.complete(true));
      return started;
    } catch (RuntimeException | Error e) {
      stopped.complete(true);
      throw e;
    }
  }

  public Engine engine() {
    return engine;
  }

  /**
   * Opens the links. Only at the start, or once the last {@link #standBy} has completed.
   *
   * @param leaseHolds asked on any thread, before each telegram and for all input. At its first no
   *     the engine stands by at once, until it is activated again
   */
  public void activate(BooleanSupplier leaseHolds) {
    LeaseTerm begun = LeaseTerm.begin(leaseHolds, watchdog, this::termEnded);
    term = begun;
    watchdog.execute(() -> watch(begun));
    changes.execute(this::remake);
  }

  /**
   * Sends nothing more. While the lease holds, a telegram on the wire still gets its reply.
   *
   * @return completes once every link is closed, and no reply can still come
   */
  public CompletableFuture<@Nullable Void> standBy() {
    LeaseTerm last = term;
    if (last.isStandby()) {
      return CompletableFuture.completedFuture(null);
    }
    last.end();
    return last.linesFree().copy();
  }

  /** The longest that a line can stay busy after a telegram has gone out. */
  public Duration longestReply() {
    return Duration.ofNanos(engine.longestReply());
  }

  private LeaseTerm currentTerm() {
    LeaseTerm last = term;
    return last.isActive() ? last : LeaseTerm.STANDBY;
  }

  private void watch(LeaseTerm watched) {
    if (!watched.hasLapsed() && !watched.linesFree().isDone()) {
      watchdog.schedule(CHECK_INTERVAL, () -> watch(watched));
    }
  }

  private void termEnded() {
    // A channel's own thread may not be running.
    watchdog.execute(engine::withdrawIfOnStandby);
    changes.execute(this::remake);
  }

  private void remake() {
    retry.cancel();
    try {
      engine.followTerm();
      failing = false;
    } catch (RuntimeException | Error e) {
      if (!failing) {
        LOG.error("The channels cannot take up this server's new role yet; trying again", e);
      }
      failing = true;
      retry = changes.schedule(RETRY, this::remake);
    }
  }

  private static Loop threadUntil(CompletableFuture<?> stopped, String name) {
    PreciseLoop thread = PreciseLoop.start(name);
    stopped.thenRun(thread::close);
    return thread;
  }
}
