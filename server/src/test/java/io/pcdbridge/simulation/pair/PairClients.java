package io.pcdbridge.simulation.pair;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantBindings;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.Write;
import io.pcdbridge.simulation.pair.Stations.Point;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * The clients of one server, whatever its role, and the checks on what they are told. They
 * subscribe once, and follow each change as monitored items do.
 */
final class PairClients extends PlantBindings<Point, PairClients.Subscription> {
  /** A binding. */
  record Subscription(LiveDevice device, Watch watch) {}

  private static final Duration INTERVAL = Duration.ofMillis(1000);
  private static final int MOST_PENDING = 6;

  /** What each subscription was last told. */
  final Map<Point, Sample> shown = new LinkedHashMap<>();

  int pendingReads;

  private final PairRun run;
  private final PairServer server;
  private final LivePlant plant;
  private int pendingWrites;

  PairClients(PairRun run, PairServer server, LivePlant plant) {
    super(new LinkedHashMap<>());
    this.run = run;
    this.server = server;
    this.plant = plant;
    followReloads(plant);
    run.stations.points.forEach(this::rebind);
  }

  boolean showsAnyGood() {
    return shown.values().stream().anyMatch(sample -> sample.quality() == Quality.GOOD);
  }

  boolean showsAll(Quality quality) {
    return shown.size() == run.stations.points.size()
        && shown.values().stream().allMatch(sample -> sample.quality() == quality);
  }

  void read(Point point) {
    if (pendingReads < MOST_PENDING) {
      pendingReads++;
      LiveDevice device = device(point);
      Duration maxAge = run.random.nextBoolean() ? Duration.ZERO : Duration.ofMinutes(1);
      device
          .read(List.of(tag(device, point)), maxAge)
          .thenAccept(
              samples -> {
                pendingReads--;
                check(point, samples.get(0));
              });
    }
  }

  /** Gives null if too many are waiting. */
  PairLedger.Entry write(Point point) {
    if (!point.tag().details().writable()) {
      return submit(null, this::broadcast);
    }
    LiveDevice device = device(point);
    return submit(
        point,
        value ->
            device
                .write(List.of(new Write(tag(device, point), value)), patience())
                .thenApply(results -> results.get(0)));
  }

  @Override
  protected Subscription bind(Point point, Subscription earlier) {
    LiveDevice device = device(point);
    Watch watch =
        device.watch(
            tag(device, point),
            INTERVAL,
            sample -> {
              // As a feed does, it drops what a device says that has been replaced.
              if (device == device(point) || binding(point).device == device) {
                shown.put(point, sample);
                check(point, sample);
              }
            });
    return new Subscription(device, watch);
  }

  @Override
  protected boolean isCurrent(Point point, Subscription subscription) {
    return subscription.device == device(point);
  }

  @Override
  protected void release(Subscription subscription) {
    subscription.watch.close();
  }

  private CompletableFuture<Result> broadcast(int value) {
    LiveChannel channel = plant.channels().get(0);
    return channel.call(
        channel.config().protocol().methods().get(0),
        List.of(run.transport.word(Stations.COMMON), new Integer[] {value}),
        patience());
  }

  private PairLedger.Entry submit(Point point, Function<Integer, CompletableFuture<Result>> send) {
    if (pendingWrites >= MOST_PENDING) {
      return null;
    }
    pendingWrites++;
    boolean standby = !server.isActive();
    PairLedger.Entry entry = run.ledger.submitted(server, point);
    send.apply(entry.value)
        .thenAccept(
            result -> {
              pendingWrites--;
              run.ledger.told(entry, result);
            });
    run.require(
        !standby
            || server.process.isDead()
            || (entry.told != null
                && entry.told.quality() == Quality.NO_COMMUNICATION
                && entry.told.cause().contains("standby")),
        () -> entry + " was not refused at once on standby, but " + entry.told);
    return entry;
  }

  private void check(Point point, Sample sample) {
    if (sample.quality() != Quality.GOOD || server.process.isDead()) {
      return;
    }
    long asked = run.nanosOf(sample.epochMillis());
    run.require(
        server.process.thawedInThisTask() || server.isActive(),
        () -> server + " showed " + point + " as Good on standby");
    run.require(
        asked + PairRun.MILLI > server.activatedAt(),
        () -> server + " showed " + point + " as it was before the activation");
    if (point.truth().firstHeld(sample.value(), asked) < 0) {
      run.wrongValues++;
      run.require(
          !run.transport.numbered() && run.wire.wasConfusedAt(asked),
          () -> server + " showed " + point + " as Good with a wrong value");
    }
  }

  private Duration patience() {
    return Duration.ofMillis(run.hasFaults() ? run.random.nextInt(30_000) : 30_000);
  }

  private LiveDevice device(Point point) {
    return plant.device(point.device()).orElseThrow();
  }

  private static Tag tag(LiveDevice device, Point point) {
    return device.config().tags().get(point.tag().name());
  }
}
