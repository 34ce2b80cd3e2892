package io.pcdbridge.simulation;

import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.util.Optional;

/** A client's subscription to one item, which follows reloads and checks all that it is told. */
final class CheckedSubscription {
  final ClientTag item;
  final long interval;

  /** Whether it has been right since the faults stopped, and so must stay good. */
  boolean settled;

  private final SimulationRun run;
  private final long[] floors;
  private LiveDevice device;
  private Watch watch;
  private Sample sample;
  private long timestamp;

  /** When it was last seen to show what the device holds. */
  private long rightAt;

  CheckedSubscription(SimulationRun run, ClientTag item, long interval) {
    this.run = run;
    this.item = item;
    this.interval = interval;
    floors = new long[item.points().size()];
    follow();
  }

  /** Goes over to the device of the moment, as the server does after a reload. */
  void follow() {
    LiveDevice now = run.live(item.controller());
    if (now != device) {
      Optional.ofNullable(watch).ifPresent(Watch::close);
      device = now;
      sample = null;
      timestamp = 0;
      watch = now.watch(item.in(now), Duration.ofNanos(interval), this::told);
    }
  }

  void close() {
    watch.close();
  }

  boolean isRight() {
    return item.served()
        ? isGood() && item.holds(sample.value())
        : sample != null
            && (item.tag().details().readable()
                ? item.controller().isRefusal(sample.quality())
                : sample.quality() == Quality.NOT_READABLE);
  }

  /** A value that is not being confirmed must end. */
  void checkAge() {
    long now = run.world.nanoTime();
    if (!isGood() || item.holds(sample.value())) {
      rightAt = now;
    }
    if (!isGood()) {
      return;
    }
    FaultyHost host = run.host;
    long bound = run.bound;
    // Nothing can be done while the watchdog is held too, and it needs two of its ticks.
    long watched = host.watchdog.heldUntil() + SimulationRun.SECOND;
    if (device != run.live(item.controller())) {
      endsBy(true, Math.max(run.reloadedAt, watched) + SimulationRun.SECOND, "on a retired device");
      return;
    }
    long ignoring = item.controller().ignoringSince;
    long slack = run.transport.numbered() || run.attempts == 1 ? 2 * run.timeout : 0;
    endsBy(
        ignoring >= 0
            && host.faultyUntil() < ignoring - bound
            && !run.reloadedSince(ignoring - bound),
        ignoring + bound + slack,
        "of silence");
    long refusing = item.points().get(0).unservedSince;
    endsBy(
        refusing >= 0 && run.lineFaultyUntil() < refusing - bound,
        refusing + interval + bound + 4 * run.timeout,
        "of refusals");
    endsBy(
        true,
        Math.max(host.inputAt, watched) + 2 * interval + 2 * bound + 2 * SimulationRun.SECOND,
        "in which nothing was received");

    long round = 2L * run.timeout * (3 * run.attempts + run.clients.load());
    // Overload stretches all intervals alike. A serial line makes about four reads in the shortest.
    boolean serial = !run.transport.numbered() || run.transport.hasGateway();
    long intervals = Math.max(2, serial ? run.clients.load() / 4 : 0) * interval;
    endsBy(true, Math.max(rightAt, watched) + intervals + bound + round, "after it changed");
  }

  private void endsBy(boolean applies, long time, String what) {
    if (applies && run.world.nanoTime() > time + run.longestPause()) {
      run.require(false, () -> item + " stayed good too long " + what);
    }
  }

  private boolean isGood() {
    return sample != null && sample.quality() == Quality.GOOD;
  }

  private void told(Sample news) {
    sample = news;
    rightAt = run.world.nanoTime();
    run.require(
        !settled || isGood(),
        () -> item + " worked, and was turned " + news.quality() + " with no fault");
    run.require(news.epochMillis() >= timestamp, () -> "the timestamps of " + item + " went back");
    timestamp = news.epochMillis();
    if (isGood()) {
      // An array of several reads may hold an element from before another client's Read.
      if (floors.length == 1) {
        floors[0] = Math.max(floors[0], item.points().get(0).floor);
      }
      run.clients.checkGood(item, news, floors);
    }
  }
}
