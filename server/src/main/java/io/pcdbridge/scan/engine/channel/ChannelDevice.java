package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.engine.health.DeviceHealth;
import io.pcdbridge.scan.engine.health.MonitoredDevice;
import io.pcdbridge.scan.engine.reading.DevicePolls;
import io.pcdbridge.scan.engine.reading.Watcher;
import io.pcdbridge.scan.engine.reading.Watchers;
import io.pcdbridge.scan.engine.request.CellCache;
import io.pcdbridge.scan.engine.writing.CommandQueue;
import io.pcdbridge.scan.engine.writing.MethodCommand;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.engine.writing.WritePart;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.ExchangeResult;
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
public abstract sealed class ChannelDevice implements MonitoredDevice
    permits PolledDevice, PushingDevice, InactiveDevice {
  /**
   * What a device is built from.
   *
   * @param config of the moment, since a reload may change the tags
   * @param inService false from the moment when a reload or a stop takes the device away, or makes
   *     the server read-only, and once the server stands by
   * @param phase where in an interval it is scanned, from 0 to 1
   * @param onChange tells the channel that the device's work has changed
   */
  public record Setup(
      ChannelContext parts,
      Supplier<Device> config,
      BooleanSupplier inService,
      double phase,
      Consumer<ChannelDevice> onChange) {}

  /** How many writes may go ahead of reads that are waiting. */
  static final int WRITES_IN_A_ROW = 4;

  final ChannelContext parts;
  private final boolean behindGateway;
  final CounterSet counterSet;
  final DeviceHealth health;
  final CellCache cache = new CellCache();
  final Watchers watchers;
  final CommandQueue commands;
  private final Setup setup;
  private boolean retired;

  ChannelDevice(Setup setup) {
    this.setup = setup;
    parts = setup.parts();
    behindGateway = setup.config().get().station().behindGateway();
    counterSet = new CounterSet(parts.counterSet());
    health = new DeviceHealth(setup.config().get().name(), parts.events());
    watchers = new Watchers(parts.loop());
    commands = new CommandQueue(parts.loop(), this::changed);
  }

  public static ChannelDevice at(Setup setup) {
    Device device = setup.config().get();
    if (!device.enabled()) {
      return InactiveDevice.disabled(setup);
    }
    return device.isPolled() ? new PolledDevice(setup) : new PushingDevice(setup);
  }

  /** From any thread. */
  public DeviceStatus status() {
    return health.status(counterSet, watchers.count(), List.of());
  }

  /** Takes on new watchers, and lets the closed ones go. */
  public final void watch(List<Watcher> added) {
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

  public abstract void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future);

  public abstract void write(PendingResults call, List<List<WritePart>> telegrams);

  public void call(PendingResults call, Method method, List<Object> arguments) {
    MethodCommand.submit(
        call,
        method,
        arguments,
        parts.line(),
        commands,
        (telegram, wanted, ended) ->
            send(telegram, () -> setup.inService().getAsBoolean() && wanted.getAsBoolean(), ended));
    changed();
  }

  /** Sends a method's telegram. */
  abstract void send(
      Telegram<?> telegram, BooleanSupplier stillWanted, Consumer<ExchangeResult> ended);

  /** Tells the watchers their values again, since their quality has changed. */
  public final void republish() {
    watchers.all().forEach(watcher -> watcher.republish(cache));
    review();
  }

  /** Something about the device has changed that its watchers may depend on. */
  public final void review() {
    watch(List.of());
  }

  boolean wantsData() {
    return watchers.count() > 0;
  }

  public final boolean isWanted() {
    return !retired && (wantsData() || !commands.isEmpty());
  }

  /** From any thread. */
  public final List<Watcher> watchers() {
    return watchers.all();
  }

  @Override
  public final DeviceHealth health() {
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
  public void joinedChannel() {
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
    cache.clear();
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

  /** See {@link DevicePolls#expireUnconfirmed}. */
  public void expireUnconfirmed(long nanos) {}

  /** There is no telling what a broadcast changes. */
  public void broadcastComing() {
    cache.clear();
  }

  /** The loop runs again, after its values were withdrawn from outside. */
  public final void resume() {
    watchers.unmute();
    review();
  }

  public void retire() {
    retired = true;
    watchers.set(List.of());
    commands.refuse(PendingResults.RETIRED);
    changed();
  }

  final void refuseCommands() {
    commands.refuse(new Result(Quality.NO_COMMUNICATION, "not sent: " + status().lastError()));
  }

  /** Tells the channel that the device's work has changed. */
  public final void changed() {
    setup.onChange().accept(this);
  }
}
