package io.pcdbridge.scan.engine;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.line.Tally;

/** The parts of a channel from which its devices are built. Each part gets only those it needs. */
record Wiring(
    Line line,
    LinkSettings link,
    ChannelHealth health,
    Timetable timetable,
    SpareTime spareTime,
    Tally tally,
    Herald herald) {
  Loop loop() {
    return line.loop();
  }
}
