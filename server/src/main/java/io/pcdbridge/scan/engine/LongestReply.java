package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.line.FailedTelegram;
import io.pcdbridge.scan.line.Line;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** How long a channel's line can stay busy after a request has gone out. */
final class LongestReply {
  private LongestReply() {}

  /** In nanoseconds. */
  static long of(Channel channel) {
    return channel.devices().stream()
        .filter(device -> device.enabled() && device.isPolled())
        .mapToLong(device -> of(channel, device))
        .max()
        .orElse(0);
  }

  private static long of(Channel channel, Device device) {
    long longest = timings(device).mapToLong(timing -> of(channel, timing)).max().orElseThrow();
    // A gateway forwards one telegram at a time.
    return device.station().behindGateway() ? longest * heldByGateway(channel) : longest;
  }

  private static long of(Channel channel, Timing timing) {
    // Only time tells whose an unnumbered reply is, so it gets the quiet time after a timeout too.
    return Line.longestWait(timing) + (channel.protocol().numbered() ? 0 : timing.timeout());
  }

  private static int heldByGateway(Channel channel) {
    int inFlight = channel.protocol().numbered() ? channel.rules().inFlight() : 1;
    return channel.protocol().gateway().map(way -> Math.min(way.buffers(), inFlight)).orElse(1);
  }

  /** The longest read of an area stands for its writes too: they take as long, the other way. */
  private static Stream<Timing> timings(Device device) {
    PolledStation station = device.polled();
    Stream<Supplier<Telegram<?>>> reads =
        device.tags().values().stream()
            .map(tag -> tag.address().area())
            .distinct()
            .map(area -> () -> longestRead(station, area));
    return Stream.concat(Stream.<Supplier<Telegram<?>>>of(station::probe), reads)
        .map(telegram -> FailedTelegram.unless(telegram).timing());
  }

  private static Telegram<?> longestRead(PolledStation station, Area area) {
    return station.read(new Span(area, 0, Math.min(area.size(), station.maxRead(area))));
  }
}
