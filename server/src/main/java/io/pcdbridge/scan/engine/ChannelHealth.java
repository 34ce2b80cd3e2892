package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.line.Ending;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.Tally;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells a channel's devices what the state of its link and its gateway means for them. */
final class ChannelHealth {
  static final String HELD_UP = "this host does not run the channel's thread; check its load";

  private final Channel channel;
  private final Loop loop;
  private final Line line;
  private final Tally tally;
  private final Collection<? extends MonitoredDevice> devices;
  private final @Nullable GatewayWatch gateway;
  private final int gatewayBuffers;
  private final ChannelOutage outage;
  private final ChannelTimeouts timeouts;
  private final Overload overload;
  private volatile Link.State link = Link.State.OPENING;
  private volatile String lastError = "";
  private volatile boolean heldUp;
  private Loop.Timer opening = Loop.Timer.NONE;

  ChannelHealth(
      Channel channel,
      Line line,
      Tally tally,
      Collection<? extends MonitoredDevice> devices,
      Herald herald,
      Runnable wake) {
    this.channel = channel;
    this.line = line;
    this.tally = tally;
    this.devices = devices;
    loop = line.loop();
    Optional<Gateway> way = channel.protocol().gateway();
    gateway =
        way.map(Gateway::probe)
            .map(probe -> new GatewayWatch(probe, channel.rules().attempts(), loop, wake))
            .orElse(null);
    gatewayBuffers = way.map(Gateway::buffers).orElse(Integer.MAX_VALUE);
    outage = new ChannelOutage(channel, herald);
    timeouts = new ChannelTimeouts(line, channel.link().modem().isPresent(), devices);
    overload = new Overload(channel.name(), loop);
  }

  /** From any thread. */
  ChannelStatus status() {
    long now = loop.nanoTime();
    return new ChannelStatus(
        link,
        heldUp ? HELD_UP : lastError,
        line.load().share(now),
        line.load().total(now),
        tally.counters());
  }

  /** From any thread. */
  boolean isHeldUp() {
    return heldUp;
  }

  /** From any thread. */
  void heldUp(boolean now) {
    heldUp = now;
  }

  /** Why no device can be reached, or null. */
  @Nullable String outage() {
    return outage.cause();
  }

  ChannelTimeouts timeouts() {
    return timeouts;
  }

  /** Notes a fault that takes no device down. */
  void error(String cause) {
    lastError = cause;
  }

  boolean holdsTraffic() {
    return gateway != null && gateway.inDoubt();
  }

  boolean probeGateway() {
    return gateway != null
        && gateway.probe(line, tally, ending -> note(ending, outage.cause() != null));
  }

  boolean gatewayHasRoom() {
    return line.heldByGateway() < gatewayBuffers;
  }

  void overrun() {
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
  void note(Ending ending, boolean expected) {
    if (ending instanceof Ending.Replied) {
      timeouts.replied();
      outage.replied();
      if (gateway != null && gateway.inDoubt()) {
        gateway.clear();
        endOutage("the gateway answers again");
      }
    } else if (ending instanceof Ending.Silent silent && link == Link.State.UP) {
      timeouts.timedOut(silent.waitedNanos(), expected);
      if (gateway != null) {
        gateway.doubt();
      }
      if (gateway != null && gateway.isDead()) {
        beginOutage("the gateway is silent: " + silent.cause());
      }
    }
  }

  void linkChanged(Link.State state, String cause) {
    link = state;
    opening.cancel();
    timeouts.linkChanged();
    line.linkChanged(state == Link.State.UP);
    if (state != Link.State.UP) {
      devices.forEach(MonitoredDevice::linkInterrupted);
    }
    switch (state) {
      case DOWN -> beginOutage(cause);
      case OPENING -> expireWhileOpening();
      case IDLE -> {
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

  void close() {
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
              devices.forEach(device -> device.expireOverdue(loop.nanoTime() - timeout));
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
}
