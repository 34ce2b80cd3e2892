package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Gateway;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.line.Ending;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.Tally;
import java.util.Collection;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The faults that concern a whole channel: its link, its gateway, a mute peer, overload. */
final class ChannelHealth {

  static final String HELD_UP = "this host does not run the channel's thread; check its load";

  private final Channel channel;
  private final Loop loop;
  private final Line line;
  private final Tally tally;
  private final Collection<DeviceWork> devices;
  private final @Nullable GatewayWatch gateway;
  private final int gatewayBuffers;
  private final Overload overload;
  private final Herald herald;
  private volatile Link.State link = Link.State.OPENING;
  private volatile String lastError = "";
  private volatile boolean heldUp;
  private Loop.Timer opening = Loop.Timer.NONE;

  /** Why no device can be reached, or null. */
  private @Nullable String outage;

  private boolean reported;

  /** The cause of the last outage, until something has been answered since. */
  private @Nullable String unmended;

  /** Whether the link opens, only to fail in the same way again. */
  private boolean flapping;

  private int timeoutsInARow;
  private int subnetSilencesInARow;
  private int timeoutsOnConnection;
  private long repliedAt;
  private long restedAt;
  private long lostToTimeouts;

  ChannelHealth(
      Channel channel,
      Loop loop,
      Line line,
      Tally tally,
      Collection<DeviceWork> devices,
      Herald herald,
      Runnable wake) {
    this.herald = herald;
    this.channel = channel;
    this.loop = loop;
    this.line = line;
    this.tally = tally;
    this.devices = devices;
    Optional<Gateway> way = channel.protocol().gateway();
    gateway =
        way.map(Gateway::probe)
            .map(probe -> new GatewayWatch(probe, channel.rules().attempts(), loop, wake))
            .orElse(null);
    gatewayBuffers = way.map(Gateway::buffers).orElse(Integer.MAX_VALUE);
    overload = new Overload(channel.name(), loop);
    restedAt = loop.nanoTime();
    repliedAt = restedAt;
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

  @Nullable String outage() {
    return outage;
  }

  /** Notes a fault that takes no device down. */
  void error(String cause) {
    lastError = cause;
  }

  boolean holdsTraffic() {
    return gateway != null && gateway.inDoubt();
  }

  boolean probeGateway() {
    return gateway != null && gateway.probe(line, tally, ending -> note(ending, outage != null));
  }

  boolean gatewayHasRoom() {
    return line.heldByGateway() < gatewayBuffers;
  }

  /** Whether the line has had as long for other work as the last timeout took from it. */
  boolean isRested() {
    return loop.nanoTime() - restedAt >= 0;
  }

  /** In all, with the guards after them. */
  long lostToTimeouts() {
    return lostToTimeouts;
  }

  void overrun() {
    // Scans that a timeout held up are that fault's doing, not the load's.
    if (isRested()) {
      overload.overrun();
    }
  }

  /**
   * Learns from the end of any exchange.
   *
   * @param expected whether it was the probe of something that is known to be silent
   */
  void note(Ending ending, boolean expected) {
    if (ending instanceof Ending.Replied) {
      timeoutsInARow = 0;
      timeoutsOnConnection = 0;
      unmended = null;
      repliedAt = loop.nanoTime();
      if (flapping) {
        flapping = false;
        endOutage(channel.link().address() + " carries replies again");
      }
      if (gateway != null && gateway.inDoubt()) {
        gateway.clear();
        endOutage("the gateway answers again");
      }
    } else if (ending instanceof Ending.Silent silent && link == Link.State.UP) {
      timedOut(silent, expected);
    }
  }

  /** Learns from an exchange with a station behind the gateway, whose own replies prove nothing. */
  void noteSubnet(Ending ending, boolean expected) {
    if (Dialogue.silenceOf(ending) == null) {
      subnetSilencesInARow = ending instanceof Ending.Replied ? 0 : subnetSilencesInARow;
    } else if (!expected && ++subnetSilencesInARow >= channel.rules().attempts()) {
      long waited =
          ending instanceof Ending.Silent silent
              ? silent.waitedNanos()
              : ((Ending.Replied) ending).roundTripNanos();
      expireOverdue(devices.stream().filter(device -> device.behindGateway), waited);
    }
  }

  void linkChanged(Link.State state, String cause) {
    link = state;
    opening.cancel();
    timeoutsOnConnection = 0;
    line.linkChanged(state == Link.State.UP);
    if (state != Link.State.UP) {
      devices.forEach(device -> device.commands.interrupted());
    }
    switch (state) {
      case DOWN -> beginOutage(cause);
      case OPENING -> expireWhileOpening();
      case IDLE -> {
        // On hook nothing is known of the stations, and the next demand must be free to dial.
        forgetGateway();
        outage = null;
        devices.forEach(DeviceWork::reachable);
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

  private void timedOut(Ending.Silent silent, boolean expected) {
    long now = loop.nanoTime();
    int attempts = channel.rules().attempts();
    restedAt = now + 3 * silent.waitedNanos();
    lostToTimeouts += 2 * silent.waitedNanos();
    if (!expected && ++timeoutsInARow >= attempts) {
      expireOverdue(devices.stream(), silent.waitedNanos());
    }
    // With several requests in flight, the peer may have answered others meanwhile.
    boolean mute = now - repliedAt >= silent.waitedNanos();
    if (mute && speaksAgainstLink(expected) && ++timeoutsOnConnection >= Math.max(2, attempts)) {
      timeoutsOnConnection = 0;
      line.reconnect();
    }
    if (gateway != null) {
      gateway.doubt();
      if (gateway.isDead()) {
        beginOutage("the gateway is silent: " + silent.cause());
      }
    }
  }

  /** The whole line may be cut. Stations that have not had their turn must not stay good. */
  private void expireOverdue(Stream<DeviceWork> stations, long timeout) {
    long dueBefore = loop.nanoTime() - 2L * (channel.rules().attempts() - 1) * timeout;
    stations.forEach(device -> device.expireOverdue(dueBefore));
  }

  private boolean speaksAgainstLink(boolean expected) {
    if (channel.link().modem().isPresent()) {
      // A new call costs time and money, and would give the dead stations a new try.
      return devices.stream().allMatch(device -> device.health.isDown());
    }
    return !expected || devices.stream().noneMatch(DeviceWork::isOnline);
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
    outage = cause;
    flapping |= !reported && cause.equals(unmended) && channel.protocol().framer().isEmpty();
    unmended = cause;
    if (!reported) {
      reported = true;
      herald.tell(
          PlantEvent.Kind.CHANNEL_DOWN,
          channel.name(),
          "Channel " + channel.name() + " is down: " + cause);
    }
    devices.forEach(device -> device.cutOff(cause));
  }

  private void endOutage(String how) {
    if (reported && !flapping) {
      reported = false;
      herald.tell(
          PlantEvent.Kind.CHANNEL_UP,
          channel.name(),
          "Channel " + channel.name() + " is up: " + how);
    }
    if (outage != null) {
      outage = null;
      devices.forEach(DeviceWork::reachable);
    }
  }

  private void forgetGateway() {
    if (gateway != null) {
      gateway.clear();
    }
  }
}
