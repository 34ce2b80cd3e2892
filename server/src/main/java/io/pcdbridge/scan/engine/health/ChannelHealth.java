package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.LinkTurns;
import java.util.Collection;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Tells a channel's devices what the state of its link and its gateway means for them. */
public final class ChannelHealth {
  public static final String HELD_UP =
      "this host does not run the channel's thread; check its load";

  private final Loop loop;
  private final Line line;
  private final CounterSet counterSet;
  private final Collection<? extends MonitoredDevice> devices;
  private final @Nullable GatewayProbe gateway;
  private final int gatewayBuffers;
  private final ChannelOutage outage;
  private final CutLineDetector timeouts;
  private final OverloadLog overload;
  private final ConnectDelay connectDelay;
  private final Runnable wake;

  /** Null without a backup link. */
  private final @Nullable LinkSwitch links;

  /** As it is on the link in use. */
  private Channel channel;

  private volatile Link.State link = Link.State.OPENING;
  private volatile String lastError = "";
  private volatile boolean heldUp;
  private Loop.Timer opening = Loop.Timer.NONE;

  public ChannelHealth(
      Channel channel,
      Line line,
      CounterSet counterSet,
      Collection<? extends MonitoredDevice> devices,
      EventPublisher events,
      Runnable wake) {
    this.channel = channel;
    this.wake = wake;
    this.line = line;
    this.counterSet = counterSet;
    this.devices = devices;
    loop = line.loop();
    Optional<Gateway> way = channel.protocol().gateway();
    gateway =
        way.map(Gateway::probe)
            .map(probe -> new GatewayProbe(probe, channel.rules().attempts(), loop, wake))
            .orElse(null);
    gatewayBuffers = way.map(Gateway::buffers).orElse(Integer.MAX_VALUE);
    outage = new ChannelOutage(channel, events);
    timeouts = new CutLineDetector(line, channel.link(), devices);
    overload = new OverloadLog(channel.name(), loop);
    connectDelay = new ConnectDelay(loop, channel, (state, cause) -> follow(state, state, cause));
    Optional<LinkTurns> turns = line.turns();
    links =
        turns.isEmpty()
            ? null
            : new LinkSwitch(channel, loop, turns.get(), devices, events, new LinkInUse());
  }

  /** From any thread. */
  public ChannelStatus status() {
    long now = loop.nanoTime();
    return new ChannelStatus(
        link,
        heldUp ? HELD_UP : lastError,
        line.load().share(now),
        line.load().total(now),
        counterSet.counters(),
        links == null ? Optional.empty() : Optional.of(links.status()));
  }

  /** From any thread. */
  public boolean isHeldUp() {
    return heldUp;
  }

  /** From any thread. */
  public void heldUp(boolean now) {
    heldUp = now;
  }

  /** Why no device can be reached, or null. */
  public @Nullable String outage() {
    return outage.cause();
  }

  public CutLineDetector timeouts() {
    return timeouts;
  }

  /** Notes a fault that takes no device down. */
  public void error(String cause) {
    lastError = cause;
  }

  public boolean holdsTraffic() {
    return gateway != null && gateway.inDoubt();
  }

  public boolean probeGateway() {
    return gateway != null && gateway.probe(line, counterSet, this::gatewayProbed);
  }

  public boolean gatewayHasRoom() {
    return line.heldByGateway() < gatewayBuffers;
  }

  public void overrun() {
    // Scans that a timeout held up are that fault's doing, not the load's.
    if (timeouts.isRested()) {
      overload.overrun();
    }
  }

  /**
   * Learns from the end of any exchange.
   *
   * @param expected whether it asked for something that is known or likely to be silent
   */
  public void note(ExchangeResult ending, boolean expected) {
    if (links != null) {
      links.note(ending);
    }
    learn(ending, expected);
  }

  /** A gateway that answers does not show that this link reaches any station. */
  private void gatewayProbed(ExchangeResult ending) {
    if (links != null && ending.silence() != null) {
      links.note(ending);
    }
    learn(ending, outage.cause() != null);
  }

  private void learn(ExchangeResult ending, boolean expected) {
    if (ending instanceof ExchangeResult.Replied) {
      timeouts.replied();
      outage.replied(channel.link().address());
      if (gateway != null && gateway.inDoubt()) {
        gateway.clear();
        endOutage("the gateway answers again");
      }
    } else if (ending instanceof ExchangeResult.Silent silent && link == Link.State.UP) {
      timeouts.timedOut(silent.waitedNanos(), expected);
      if (gateway != null) {
        gateway.requestProbe();
      }
      if (gateway != null && gateway.isDead()) {
        beginOutage("the gateway is silent: " + silent.cause());
      }
    }
  }

  public void linkChanged(Link.State state, String cause) {
    connectDelay.linkChanged(state, cause);
  }

  /** Opens the link, or both. {@code isOpen} says whether the channel still takes input. */
  public void open(Link first, Link.Listener input, BooleanSupplier isOpen) {
    if (links == null) {
      first.open(input);
    } else {
      links.open(input, isOpen);
    }
  }

  /** The channel is to close once its line is idle. */
  public void stop() {
    if (links != null) {
      links.stop();
    }
  }

  private void follow(Link.State state, Link.State shown, String cause) {
    link = shown;
    opening.cancel();
    timeouts.linkChanged();
    line.linkChanged(state);
    if (state != Link.State.UP) {
      devices.forEach(MonitoredDevice::linkInterrupted);
    }
    tellDevices(shown, cause);
    wake.run();
  }

  private void tellDevices(Link.State state, String cause) {
    switch (state) {
      case DOWN -> beginOutage(cause);
      case OPENING -> expireWhileOpening();
      case IDLE -> {
        if (channel.link().modem().isEmpty()) {
          return;
        }
        // The modem has hung up. Nothing is known of the stations, and a client must be free to
        // dial.
        forgetGateway();
        outage.endSilently();
        devices.forEach(MonitoredDevice::reachable);
      }
      case UP -> {
        if (gateway == null || !gateway.isDead()) {
          endOutage(channel.link().address() + " is open again");
        }
      }
    }
  }

  public void close() {
    if (links != null) {
      links.close();
    }
    connectDelay.cancel();
    opening.cancel();
    overload.close();
    forgetGateway();
  }

  /** Requests wait for a link that is opening, but values do not stay good for as long. */
  private void expireWhileOpening() {
    long timeout =
        channel.devices().stream()
            .filter(Device::isPolled)
            .mapToLong(device -> device.polled().probe().timing().timeout())
            .min()
            .orElse(Backoff.LONGEST);
    opening =
        loop.schedule(
            timeout,
            () -> {
              long dueBefore = loop.nanoTime() - timeout - channel.rules().connectDelay().toNanos();
              devices.forEach(device -> device.expireOverdue(dueBefore));
              expireWhileOpening();
            });
  }

  private void beginOutage(String cause) {
    lastError = cause;
    outage.begin(cause);
    devices.forEach(device -> device.cutOff(cause));
  }

  private void endOutage(String how) {
    if (outage.end(how)) {
      devices.forEach(MonitoredDevice::reachable);
    }
  }

  private void forgetGateway() {
    if (gateway != null) {
      gateway.clear();
    }
  }

  private final class LinkInUse implements LinkSwitch.Listener {
    @Override
    public void linkChanged(Link.State state, Link.State shown, String cause) {
      follow(state, shown, cause);
    }

    @Override
    public void linkReplaced(KnownLink next, String fault) {
      channel = next.channel;
      link = next.state();
      lastError = fault.isEmpty() ? lastError : fault;
      opening.cancel();
      timeouts.linkReplaced(channel.link());
      forgetGateway();
      if (!fault.isEmpty() && !next.isDown()) {
        endOutage("it uses " + next.address());
        devices.forEach(MonitoredDevice::reachable);
      }
      tellDevices(link, next.stateCause());
    }

    @Override
    public void paused(long nanos, boolean working) {
      timeouts.paused(nanos);
      if (working) {
        line.pausedForTest(nanos);
      }
      devices.forEach(MonitoredDevice::linkInterrupted);
    }
  }
}
