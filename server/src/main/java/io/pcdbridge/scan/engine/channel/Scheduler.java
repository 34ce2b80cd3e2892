package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.engine.health.ChannelHealth;
import io.pcdbridge.scan.engine.reading.Poll;
import io.pcdbridge.scan.engine.reading.PollTimetable;
import io.pcdbridge.scan.engine.writing.CommandQueue;
import io.pcdbridge.scan.line.Line;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides what goes on a channel's line next.
 *
 * <p>Writes go first, but only a few in a row. Clients' Reads and retries then alternate with the
 * polls that are due. Probes, and the search for what a device refuses, often end in timeouts:
 * after a timeout they leave the line to useful work for a while, if there is any.
 */
public final class Scheduler {

  /** While there is other work, polls without an interval get one turn in so many. */
  private static final int FREE_POLL_SHARE = 8;

  /** Likewise for background polls, which otherwise take only what is left. */
  private static final int BACKGROUND_SHARE = 16;

  private final Loop loop;
  private final Line line;
  private final ChannelHealth health;
  private final CommandQueue broadcasts;
  private final PollTimetable timetable;

  private final Collection<ChannelDevice> devices;
  private final DeviceRoundRobin<ChannelDevice> writes;
  private final DeviceRoundRobin<PolledDevice> urgentReads =
      new DeviceRoundRobin<>(PolledDevice::hasUrgentRead, PolledDevice::startUrgentRead);
  private final DeviceRoundRobin<PolledDevice> probesAndTests =
      new DeviceRoundRobin<>(PolledDevice::hasProbeOrTest, PolledDevice::startProbeOrTest);
  private final List<BooleanSupplier> reads;

  private @Nullable ChannelDevice resuming;
  private Loop.Timer alarm = Loop.Timer.NONE;
  private @Nullable Long alarmAt;
  private int writesInARow;
  private int readTurn;
  private int turnsSinceFreePoll;
  private int turnsSinceBackground;
  private boolean draining;
  private boolean running;

  public Scheduler(
      Loop loop,
      Line line,
      ChannelHealth health,
      CommandQueue broadcasts,
      Collection<ChannelDevice> devices) {
    this.devices = devices;
    writes =
        new DeviceRoundRobin<>(
            device -> device.commands.wantsTurn(),
            device -> device.commands.oldest() < broadcasts.oldest() && device.startWrite());
    this.loop = loop;
    this.line = line;
    this.health = health;
    this.broadcasts = broadcasts;
    timetable = new PollTimetable(loop, health.timeouts()::lost);

    reads =
        List.of(
            urgentReads::start,
            timetable::startDue,
            () -> health.timeouts().isRested() && probesAndTests.start());
  }

  public PollTimetable timetable() {
    return timetable;
  }

  /** Notes what work a device has. */
  public void consider(ChannelDevice device) {
    writes.consider(device);
    if (device instanceof PolledDevice polled) {
      urgentReads.consider(polled);
      probesAndTests.consider(polled);
    }
    if (device.commands.isResuming()) {
      resuming = device;
    }
  }

  /** Starts nothing until all that is on the line has ended. */
  public void drain() {
    draining = true;
  }

  /** Fills the line. */
  public void run() {
    if (running) {
      return;
    }
    running = true;
    try {
      boolean started = true;
      while (started && line.hasRoom()) {
        started = startNext();
      }
    } finally {
      running = false;
    }
    if (line.hasRoom()) {
      setAlarm();
    }
  }

  private boolean startNext() {
    ChannelDevice halfDone = resuming;
    resuming = null;
    if (halfDone != null && halfDone.commands.isResuming() && halfDone.startWrite()) {
      return true;
    }
    draining &= !line.isIdle();
    if (draining || health.holdsTraffic()) {
      return !draining && health.probeGateway();
    }
    if (writesInARow < ChannelDevice.WRITES_IN_A_ROW && startWrite()) {
      return true;
    }
    if (!draining && startRead()) {
      writesInARow = 0;
      return true;
    }
    return startWrite();
  }

  private boolean startWrite() {
    if (broadcasts.wantsTurn()
        && devices.stream().allMatch(device -> device.commands.oldest() > broadcasts.oldest())) {
      // A broadcast concerns every station, so none may have a request outstanding.
      draining = !line.isIdle();
      if (draining) {
        return false;
      }
      broadcasts.takeTurn();
    } else if (!writes.start()) {
      return false;
    }
    writesInARow = Math.min(writesInARow + 1, ChannelDevice.WRITES_IN_A_ROW);
    return true;
  }

  private boolean startRead() {
    if (++turnsSinceFreePoll >= FREE_POLL_SHARE && startFreePoll()) {
      return true;
    }
    // A background read may time out, and retries have no time to wait for that.
    if (++turnsSinceBackground >= BACKGROUND_SHARE
        && !urgentReads.anyMatch(PolledDevice::hasFollowUp)
        && startBackground()) {
      return true;
    }
    for (int i = 0; i < reads.size(); i++) {
      readTurn = (readTurn + 1) % reads.size();
      if (reads.get(readTurn).getAsBoolean()) {
        return true;
      }
    }
    return startFreePoll() || startBackground() || probesAndTests.start();
  }

  private boolean startBackground() {
    boolean started = timetable.startBackground();
    turnsSinceBackground = started ? 0 : Math.min(turnsSinceBackground, BACKGROUND_SHARE);
    return started;
  }

  /** A turn that cannot be taken is kept, or it might always come while a gateway is full. */
  private boolean startFreePoll() {
    boolean started = timetable.startFree();
    turnsSinceFreePoll = started ? 0 : Math.min(turnsSinceFreePoll, FREE_POLL_SHARE);
    return started;
  }

  private void setAlarm() {
    Poll next = timetable.next();
    // A poll that is due already is waiting for something else, whose end runs the scheduler.
    if (next == null || draining || health.holdsTraffic() || Objects.equals(alarmAt, next.due())) {
      return;
    }
    alarm.cancel();
    alarmAt = next.due();
    alarm =
        loop.schedule(
            next.due() - loop.nanoTime(),
            () -> {
              alarmAt = null;
              run();
            });
  }
}
