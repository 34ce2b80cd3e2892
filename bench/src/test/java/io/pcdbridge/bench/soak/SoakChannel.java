package io.pcdbridge.bench.soak;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.sim.SimulatedDevice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;

/** One channel of the soaked plant: its stations, their points, and its faults. */
final class SoakChannel {
  private static final int STATIONS = 3;
  private static final int POINTS = 48;

  private final ChannelFaults channelFaults;
  private final SimulatedLine wire;
  private final int width;
  private final List<List<SoakTag>> points = new ArrayList<>();
  private volatile int victim;
  private boolean blocked;

  SoakChannel(
      BenchRun run,
      ConsistencyCheck ledger,
      int index,
      LinkAddress.Kind kind,
      String protocol,
      String framing) {
    boolean sbus = protocol.equals("sbus");
    boolean numbered = framing.equals("ether") || framing.equals("tcp");
    width = sbus ? 1 : 2;
    channelFaults = new ChannelFaults(!framing.equals("tcp"), numbered);
    String keys =
        "protocol = %s, framing = %s, timeout = %d, %s"
            .formatted(
                protocol,
                framing,
                ChannelFaults.TIMEOUT_MILLIS,
                numbered ? "in-flight = 4" : "baud = 115200");
    String name = (protocol + "-" + framing + "-" + kind).toLowerCase(Locale.ROOT);
    wire = new SimulatedLine(run, name, kind, keys, STATIONS, channelFaults);
    channelFaults.behind(wire.terminal());
    for (int station = 1; station <= STATIONS; station++) {
      List<SoakTag> own = new ArrayList<>();
      for (int i = 0; i < POINTS; i++) {
        // Groups of eight, far enough apart for reads of like length to follow each other.
        int cell = i / 8 * 200 + i % 8 * width;
        int number = 1 + (index * STATIONS + station) * POINTS + i;
        own.add(
            new SoakTag(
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

  List<SoakTag> points() {
    return points.stream().flatMap(List::stream).toList();
  }

  String configuration() {
    return wire.configuration(
        station ->
            points.get(station - 1).stream()
                .filter(point -> !point.raw())
                .map(SoakTag::tag)
                .collect(Collectors.joining("\n", "tags = [", "]")));
  }

  boolean isSerial() {
    return wire.terminal() != null;
  }

  int withheldReplies() {
    return channelFaults.withheld();
  }

  /** Has the serial port take no bytes, or take them again. */
  synchronized void setBlocked(boolean on) {
    blocked = on;
    wire.plug();
    requireNonNull(wire.terminal()).setBlocked(on);
  }

  synchronized void change(ChannelFaults.Fault fault, Random random) {
    if (blocked) {
      // Unplugging would end the block early.
      return;
    }
    victim = random.nextInt(1, STATIONS + 1);
    channelFaults.set(fault);
    if (fault == ChannelFaults.Fault.UNPLUGGED || fault == ChannelFaults.Fault.DROPPED) {
      wire.unplug();
    }
    if (fault != ChannelFaults.Fault.UNPLUGGED) {
      wire.plug();
    }
  }

  private void play(int station, ConsistencyCheck ledger) {
    SimulatedDevice memory = wire.memory(station);
    List<SoakTag> own = points.get(station - 1);
    memory.setRule(
        (span, write) -> {
          if (channelFaults.fault() == ChannelFaults.Fault.REBOOT && victim == station) {
            return SimulatedDevice.Verdict.IGNORE;
          }
          for (SoakTag point : own) {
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
            SoakTag point =
                own.stream()
                    .filter(each -> each.cell() == span.start() && cells.length == width)
                    .findAny()
                    .orElse(null);
            int value = cells.length == 1 ? cells[0] : cells[0] << 16 | cells[1];
            ledger.carriedOut(point, value, channelFaults.requestWrittenAfter());
          }
        });
  }
}
