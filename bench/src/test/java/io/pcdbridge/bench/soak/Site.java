package io.pcdbridge.bench.soak;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.bench.rig.Run;
import io.pcdbridge.bench.rig.Wire;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/** One channel of the soaked plant: its stations, their points, and its faults. */
final class Site {
  private static final int STATIONS = 3;
  private static final int POINTS = 48;

  private final Weather weather;
  private final Wire wire;
  private final int width;
  private final List<List<Point>> points = new ArrayList<>();
  private volatile int victim;
  private boolean blocked;

  Site(Run run, Ledger ledger, int index, LinkAddress.Kind kind, String protocol, String framing) {
    boolean sbus = protocol.equals("sbus");
    boolean numbered = framing.equals("ether") || framing.equals("tcp");
    width = sbus ? 1 : 2;
    weather = new Weather(!framing.equals("tcp"), numbered);
    String keys =
        "protocol = %s, framing = %s, timeout = %d, %s"
            .formatted(
                protocol,
                framing,
                Weather.TIMEOUT_MILLIS,
                numbered ? "in-flight = 4" : "baud = 115200");
    String name = (protocol + "-" + framing + "-" + kind).toLowerCase(Locale.ROOT);
    wire = new Wire(run, name, kind, keys, STATIONS, weather);
    weather.behind(wire.terminal());
    for (int station = 1; station <= STATIONS; station++) {
      List<Point> own = new ArrayList<>();
      for (int i = 0; i < POINTS; i++) {
        // Groups of eight, far enough apart for reads of like length to follow each other.
        int cell = i / 8 * 200 + i % 8 * width;
        int number = 1 + (index * STATIONS + station) * POINTS + i;
        own.add(
            new Point(
                number,
                wire.device(station),
                sbus ? "R" : "holding",
                cell,
                i % 8 == 7,
                i % 8 == 3));
      }
      points.add(own);
      play(station, ledger);
    }
  }

  List<Point> points() {
    return points.stream().flatMap(List::stream).toList();
  }

  String configuration() {
    return wire.configuration(
        station ->
            points.get(station - 1).stream()
                .filter(point -> !point.raw())
                .map(Point::tag)
                .collect(Collectors.joining("\n", "tags = [", "]")));
  }

  boolean isSerial() {
    return wire.terminal() != null;
  }

  int withheldReplies() {
    return weather.withheld();
  }

  /** Has the serial port take no bytes, or take them again. */
  synchronized void setBlocked(boolean on) {
    blocked = on;
    wire.plug();
    requireNonNull(wire.terminal()).setBlocked(on);
  }

  synchronized void change(Weather.Fault fault, Random random) {
    if (blocked) {
      // Unplugging would end the block early.
      return;
    }
    victim = random.nextInt(1, STATIONS + 1);
    weather.set(fault);
    if (fault == Weather.Fault.UNPLUGGED || fault == Weather.Fault.DROPPED) {
      wire.unplug();
    }
    if (fault != Weather.Fault.UNPLUGGED) {
      wire.plug();
    }
  }

  private void play(int station, Ledger ledger) {
    SimulatedDevice memory = wire.memory(station);
    List<Point> own = points.get(station - 1);
    memory.setRule(
        (span, write) -> {
          if (weather.fault() == Weather.Fault.REBOOT && victim == station) {
            return SimulatedDevice.Verdict.IGNORE;
          }
          for (Point point : own) {
            if (!point.command() && span.area().prefix().strip().equals(point.prefix())) {
              int value = point.measurementAt(System.currentTimeMillis());
              int[] cells =
                  width == 1 ? new int[] {value} : new int[] {value >>> 16, value & 0xFFFF};
              memory.set(span.area(), point.cell(), cells);
            }
          }
          return SimulatedDevice.Verdict.ACCEPT;
        });
    memory.observe(
        (span, cells, write) -> {
          if (write) {
            Point point =
                own.stream()
                    .filter(each -> each.cell() == span.start() && cells.length == width)
                    .findAny()
                    .orElse(null);
            int value = cells.length == 1 ? cells[0] : cells[0] << 16 | cells[1];
            ledger.carriedOut(point, value, weather.requestWrittenAfter());
          }
        });
  }
}
