package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.engine.health.ChannelHealth;
import io.pcdbridge.scan.engine.health.EventPublisher;
import io.pcdbridge.scan.engine.reading.BackgroundBudget;
import io.pcdbridge.scan.engine.reading.PollTimetable;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.TrafficTap;

/** The parts of a channel from which its devices are built. Each part gets only those it needs. */
public record ChannelContext(
    Line line,
    LinkSettings link,
    ChannelHealth health,
    PollTimetable timetable,
    BackgroundBudget budget,
    CounterSet counterSet,
    TrafficTap traffic,
    EventPublisher events) {
  public Loop loop() {
    return line.loop();
  }
}
