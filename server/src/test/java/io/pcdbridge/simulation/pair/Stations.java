package io.pcdbridge.simulation.pair;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.simulation.Transport;
import io.pcdbridge.simulation.TrueValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The devices that both servers share, and the truth about their values. */
final class Stations {
  /** One tag of one device. */
  record Point(String device, Tag tag, TrueValue truth, SimulatedDevice slave) {
    @Override
    public String toString() {
      return device + "." + tag.name();
    }
  }

  /** What broadcasts write. */
  static final int COMMON = 700;

  private static final int HEARTBEAT = 800;

  final List<Point> points = new ArrayList<>();
  final Simulator simulator;
  long heartbeats;

  private final PairRun run;
  private final List<SimulatedDevice> slaves = new ArrayList<>();
  private long answerUntil;

  /** The words lie far apart, so that their reads and replies are of equal length. */
  static String devices(Transport transport, String keys) {
    String each =
        """
        min-interval = 0, max-words = 16, %s
        tags = [
          { name = w0, address = %s, type = int32, access = rw }
          { name = w1, address = %s, type = int32, access = rw }
          { name = w2, address = %s, type = int32, access = rw }
          { name = field, address = "%s.0-14", access = rw }
          { name = common, address = %s }
        ]
        """
            .formatted(
                keys,
                transport.word(10),
                transport.word(200),
                transport.word(400),
                transport.word(600),
                transport.word(COMMON));
    return """
        { name = a, station = 1, heartbeat { address = %s, interval = 1s }, %s }
        { name = b, station = 2, %s
          %s }
        """
        .formatted(
            transport.word(HEARTBEAT),
            each,
            transport.sbus() ? "clock-sync { interval = 10s }" : "",
            each);
  }

  Stations(PairRun run, Channel channel) {
    this.run = run;
    Map<Station, SimulatedDevice> byStation = new LinkedHashMap<>();
    for (Device device : channel.devices()) {
      var slave = new SimulatedDevice();
      slaves.add(slave);
      byStation.put(device.station(), slave);
      List<Point> own =
          device.configuredTags().stream()
              .map(
                  tag ->
                      new Point(
                          device.name(), tag, new TrueValue(device.name(), tag, slave), slave))
              .toList();
      points.addAll(own);
      slave.observe((span, cells, write) -> served(slave, own, span, write));
    }
    points.forEach(this::change);
    beQuick();
    simulator = channel.protocol().simulator(byStation, run.world);
  }

  /** The time at which the last reply that a station owes will begin. */
  long answerUntil() {
    return answerUntil;
  }

  void beQuick() {
    setDelay(5 * PairRun.MILLI);
  }

  void setDelay(long nanos) {
    slaves.forEach(slave -> slave.setDelay(Duration.ofNanos(nanos)));
  }

  /** The device's own program changes a word. */
  void change(Point point) {
    if (point.tag.name().startsWith("w")) {
      Span span = point.tag.span();
      int shift = 32 - span.area().cellBits();
      // The top bit is set, so that it is never a value that a client writes.
      int[] cells = run.random.ints(span.count()).map(bits -> (bits | 1 << 31) >>> shift).toArray();
      point.slave.set(span.area(), span.start(), cells);
      point.truth.refresh(run.world.nanoTime());
    }
  }

  private void served(SimulatedDevice slave, List<Point> own, Span span, boolean write) {
    long now = run.world.nanoTime();
    answerUntil = Math.max(answerUntil, now + slave.delay().toNanos());
    heartbeats += write && span.start() == HEARTBEAT ? 1 : 0;
    for (Point point : own) {
      if (write && span.contains(point.tag.span())) {
        point.truth.refresh(now);
        run.ledger.carriedOut(point, ((Number) point.truth.value()).intValue());
      }
    }
  }
}
