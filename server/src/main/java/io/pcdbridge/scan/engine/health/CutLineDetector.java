package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.Line;
import java.util.Collection;
import java.util.function.Predicate;

/** Adds up the timeouts of all devices on a channel, to find a cut line or a mute peer. */
public final class CutLineDetector {
  private final Line line;
  private final Loop loop;
  private final Collection<? extends MonitoredDevice> devices;
  private boolean dialsUp;
  private boolean tcp;
  private int inARow;
  private int onSubnetInARow;
  private int onConnection;
  private boolean unanswered;

  /** Whether the connection was renewed for its silence, and nothing has been asked since. */
  private boolean renewed;

  /** Whether a new TCP connection has ever been answered where the old one was not. */
  private boolean hangs;

  private long repliedAt;
  private long restedAt;
  private long lost;

  CutLineDetector(Line line, LinkSettings link, Collection<? extends MonitoredDevice> devices) {
    this.line = line;
    this.devices = devices;
    loop = line.loop();
    restedAt = loop.nanoTime();
    repliedAt = restedAt;
    linkReplaced(link);
  }

  /** Whether the line has had as long for other work as the last timeout took from it. */
  public boolean isRested() {
    return loop.nanoTime() - restedAt >= 0;
  }

  /** The nanoseconds that timeouts have taken in all, with the guards after them. */
  public long lost() {
    return lost;
  }

  /**
   * On some peers one bad request hangs the connection. There a known-good read that follows a
   * timeout gets a new one. Says whether it has to wait for that.
   */
  public boolean renewsHungConnection() {
    if (!hangs || !unanswered) {
      return false;
    }
    unanswered = false;
    line.reconnect();
    return true;
  }

  /** Nothing that it has learned holds for another link. */
  void linkReplaced(LinkSettings link) {
    dialsUp = link.modem().isPresent();
    tcp = link.isPlainTcp();
    hangs = false;
    renewed = false;
    inARow = 0;
    onSubnetInARow = 0;
    linkChanged();
  }

  /** A test of the other link has held the line. That is time lost, and no overload. */
  void paused(long nanos) {
    lost += nanos;
    long rested = loop.nanoTime() + nanos;
    restedAt = rested - restedAt > 0 ? rested : restedAt;
  }

  void linkChanged() {
    unanswered = false;
    onConnection = 0;
  }

  void replied() {
    hangs |= tcp && renewed;
    renewed = false;
    unanswered = false;
    inARow = 0;
    onConnection = 0;
    repliedAt = loop.nanoTime();
  }

  void timedOut(long waited, boolean expected) {
    long now = loop.nanoTime();
    int attempts = line.rules().attempts();
    restedAt = now + 3 * waited;
    lost += 2 * waited;
    // With several requests in flight, the peer may have answered others meanwhile.
    if (now - repliedAt < waited) {
      return;
    }
    if (!expected && ++inARow >= attempts) {
      expireOverdue(device -> true, waited);
    }
    unanswered = true;
    renewed = false;
    if (speaksAgainstLink(expected) && ++onConnection >= Math.max(2, attempts)) {
      onConnection = 0;
      renewed = true;
      line.reconnect();
    }
  }

  /** For an exchange with a station behind the gateway, whose own replies prove nothing. */
  public void endedOnSubnet(ExchangeResult ending, boolean expected) {
    if (ending.silence() == null) {
      onSubnetInARow = ending instanceof ExchangeResult.Replied ? 0 : onSubnetInARow;
    } else if (!expected && ++onSubnetInARow >= line.rules().attempts()) {
      long waited =
          ending instanceof ExchangeResult.Silent silent
              ? silent.waitedNanos()
              : ((ExchangeResult.Replied) ending).roundTripNanos();
      expireOverdue(MonitoredDevice::isBehindGateway, waited);
    }
  }

  /** The whole line may be cut. Stations that have not had their turn must not stay good. */
  private void expireOverdue(Predicate<MonitoredDevice> which, long timeout) {
    long dueBefore = loop.nanoTime() - 2L * (line.rules().attempts() - 1) * timeout;
    devices.stream().filter(which).forEach(device -> device.expireOverdue(dueBefore));
  }

  private boolean speaksAgainstLink(boolean expected) {
    if (dialsUp) {
      // A new call costs time and money, and would give the dead stations a new try.
      return devices.stream().allMatch(device -> device.health().isDown());
    }
    return !expected
        || devices.stream()
            .noneMatch(device -> device.health().state() == DeviceStatus.State.ONLINE);
  }
}
