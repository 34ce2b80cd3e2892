package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.scan.plan.PollBlock;
import java.util.List;

/** One block of a device's plan, with its place in the channel's timetable. */
public final class Poll {
  final DevicePolls owner;
  final PollBlock block;
  final long id;

  /** When it may next be read. */
  long due;

  /** Its turn among the polls that are due. */
  long rank;

  boolean inFlight;
  boolean dropped;

  /** Whether {@code due} is one of its regular times, so that missing the next is an overrun. */
  boolean regular;

  /** Whether values wait for its next read, and turn Bad if that comes late. */
  boolean confirming;

  /**
   * The reads of its cells that the device has answered: all of it, or the earlier polls merged
   * into it.
   */
  List<Span> working = List.of();

  /** The line's time in successful exchanges, as of when this poll was last not overdue. */
  long usefulWhenDue;

  Poll(DevicePolls owner, PollBlock block, long id) {
    this.owner = owner;
    this.block = block;
    this.id = id;
  }

  public long due() {
    return due;
  }

  boolean works() {
    return working.size() == 1 && working.get(0).equals(block.span());
  }
}
