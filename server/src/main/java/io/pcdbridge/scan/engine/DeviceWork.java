package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.line.Ending;
import io.pcdbridge.scan.line.Tally;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * All that is going on with one device, and what of it can go on the line. How its values come is
 * left to {@link PolledDevice} and {@link PushingDevice}. On the loop only.
 */
abstract sealed class DeviceWork implements MonitoredDevice permits PolledDevice, PushingDevice {
  /**
   * A device's place on its channel.
   *
   * @param config of the moment, since a reload may change the tags
   * @param inService false from the moment when a reload or a stop takes the device away, or makes
   *     the server read-only
   * @param phase where in an interval it is scanned, from 0 to 1
   * @param onChange tells the channel that the device's work has changed
   */
  record Seat(
      Wiring wiring,
      Supplier<Device> config,
      BooleanSupplier inService,
      double phase,
      Consumer<DeviceWork> onChange) {}

  /** How many writes may go ahead of reads that are waiting. */
  static final int WRITES_IN_A_ROW = 4;

  final Wiring wiring;
  private final boolean behindGateway;
  final Tally tally;
  final Health health;
  final Image image = new Image();
  final Watchers watchers;
  final CommandQueue commands;
  private final Seat seat;
  private boolean retired;

  DeviceWork(Seat seat) {
    this.seat = seat;
    wiring = seat.wiring();
    behindGateway = seat.config().get().station().behindGateway();
    tally = new Tally(wiring.tally());
    health = new Health(seat.config().get().name(), wiring.herald());
    watchers = new Watchers(wiring.loop());
    commands = new CommandQueue(wiring.loop(), this::changed);
  }

  static DeviceWork at(Seat seat) {
    return seat.config().get().isPolled() ? new PolledDevice(seat) : new PushingDevice(seat);
  }

  /** From any thread. */
  DeviceStatus status() {
    return health.status(tally, watchers.count(), List.of());
  }

  /** Takes on new watchers, and lets the closed ones go. */
  final void watch(List<Watcher> added) {
    if (!retired) {
      serve(
          Stream.concat(watchers.all().stream(), added.stream())
              .filter(w -> !w.isClosed())
              .toList());
    }
    changed();
  }

  /** Makes these the watchers, and sees to it that they get their values. */
  abstract void serve(List<Watcher> open);

  abstract void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future);

  abstract void write(Call call, List<List<Change>> telegrams);

  void call(Call call, Method method, List<Object> arguments) {
    MethodCommand.submit(
        call,
        method,
        arguments,
        wiring.line(),
        commands,
        (telegram, wanted, ended) ->
            send(telegram, () -> seat.inService().getAsBoolean() && wanted.getAsBoolean(), ended));
    changed();
  }

  /** Sends a method's telegram. */
  abstract void send(Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<Ending> ended);

  /** What the values are worth has changed, though they have not. */
  final void retell() {
    watchers.all().forEach(watcher -> watcher.retell(image));
    review();
  }

  /** Something about the device has changed that its watchers may depend on. */
  public final void review() {
    watch(List.of());
  }

  boolean wantsData() {
    return watchers.count() > 0;
  }

  final boolean hasDemand() {
    return !retired && (wantsData() || !commands.isEmpty());
  }

  /** From any thread. */
  final List<Watcher> watchers() {
    return watchers.all();
  }

  @Override
  public final Health health() {
    return health;
  }

  @Override
  public final boolean isBehindGateway() {
    return behindGateway;
  }

  @Override
  public final void linkInterrupted() {
    commands.interrupted();
  }

  final boolean isRetired() {
    return retired;
  }

  /** Takes a turn for the next write or method, unless something is in the way. */
  boolean startWrite() {
    commands.takeTurn();
    changed();
    return true;
  }

  /** It has come onto its channel, or is still there after a reload. */
  void seated() {
    changed();
  }

  @Override
  public void cutOff(String cause) {
    health.cutOff(cause);
    wentOffline();
    changed();
  }

  /** Nothing that the device has said holds any more. */
  void wentOffline() {
    image.clear();
    watchers.failAll(Quality.NO_COMMUNICATION);
  }

  @Override
  public final void reachable() {
    if (health.isDown()) {
      health.reachable();
      commands.accept();
      tryAgain();
      review();
    }
  }

  abstract void tryAgain();

  @Override
  public void expireOverdue(long time) {}

  /** See {@link Polling#expireUnconfirmed}. */
  void expireUnconfirmed(long nanos) {}

  /** There is no telling what a broadcast changes. */
  void broadcastComing() {
    image.clear();
  }

  /** The loop runs again, after its values were withdrawn from outside. */
  final void resume() {
    watchers.unmute();
    review();
  }

  void retire() {
    retired = true;
    watchers.set(List.of());
    commands.refuse(Call.RETIRED);
    changed();
  }

  final void refuseCommands() {
    commands.refuse(new Result(Quality.NO_COMMUNICATION, "not sent: " + status().lastError()));
  }

  /** Tells the channel that the device's work has changed. */
  public final void changed() {
    seat.onChange().accept(this);
  }
}
