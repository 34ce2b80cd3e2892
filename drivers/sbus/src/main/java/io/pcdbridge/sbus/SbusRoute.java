package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.value.Unfit;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The way to a station: the channel's line, and perhaps a subnet beyond it. */
record SbusRoute(SbusLine line, @Nullable SbusSubnet subnet) {

  static SbusRoute direct(SbusLine line) {
    return new SbusRoute(line, null);
  }

  /** The channel's own timeout still holds if it is the longer: the way out may be slow too. */
  static SbusRoute through(SbusLine line, SbusSubnet subnet) {
    Duration timeout = Collections.max(List.of(line.timeout(), subnet.outerTimeout()));
    return new SbusRoute(line.withTimeout(timeout), subnet);
  }

  SbusRoute withTimeout(Duration timeout) {
    return new SbusRoute(line.withTimeout(timeout), subnet);
  }

  Telegram<int[]> read(int station, Span span) {
    SbusRequest request = SbusRequest.read(station, span);
    return new SbusTelegram<>(this, request, request::cellsOf);
  }

  /** Throws {@link Unfit} for a value that the element cannot hold. */
  Telegram<Boolean> write(int station, Span span, int[] cells) {
    boolean unsigned =
        span.area().equals(SbusAreas.TIMERS) || span.area().equals(SbusAreas.COUNTERS);
    if (unsigned && Arrays.stream(cells).anyMatch(cell -> cell < 0)) {
      throw new Unfit(
          Unfit.Reason.RANGE, span + ": timers and counters hold 0 to " + Integer.MAX_VALUE);
    }
    return new SbusTelegram<>(this, SbusRequest.write(station, span, cells), acknowledged -> true);
  }

  /** A gateway stores each telegram whole before it passes it on, so the times add up. */
  Timing timing(SbusRequest request) {
    Timing near = line.timing(request);
    if (subnet == null) {
      return near;
    }
    Timing far = subnet.line().timing(request);
    return new Timing(
        near.gap(),
        near.request() + far.gap() + far.request(),
        near.latency() + far.latency(),
        near.reply() + far.reply(),
        near.timeout(),
        near.settle());
  }
}
