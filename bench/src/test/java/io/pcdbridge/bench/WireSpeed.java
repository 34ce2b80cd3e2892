package io.pcdbridge.bench;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import io.pcdbridge.bench.rig.BenchServer;
import io.pcdbridge.bench.rig.SimulatedLine;
import io.pcdbridge.core.link.LinkAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Registers a second on a saturated serial line, against what the wire allows. */
final class WireSpeed {
  /**
   * The limit is worked out here from the protocols, not asked of the drivers.
   *
   * @param block the registers of the longest read
   * @param characters of that read's request and reply, of ten bits each
   * @param before the seconds of silence before a request
   * @param delay the seconds before the station replies
   */
  record Line(
      String protocol,
      String prefix,
      int baud,
      int block,
      int characters,
      double before,
      double delay) {
    static Line sbus(int baud) {
      return new Line("sbus", "R", baud, 32, 9 + 132, 0.001, 0);
    }

    static Line modbus(int baud) {
      double silence = baud > 19200 ? 0.00175 : 3.5 * 10 / baud;
      return new Line("modbus", "holding", baud, 125, 8 + 255, silence, silence);
    }

    double exchangeSeconds() {
      return before + characters * 10.0 / baud + delay;
    }

    SimulatedLine lay(BenchRun run, SimulatedLine.Between between) {
      String keys = "protocol = %s, baud = %d".formatted(protocol, baud);
      var wire = new SimulatedLine(run, protocol + baud, LinkAddress.Kind.SERIAL, keys, 1, between);
      wire.memory(1).setDelay(Duration.ofNanos((long) (delay * 1e9)));
      return wire;
    }
  }

  private static final int BLOCKS = 4;
  private static final Map<Integer, Integer> TARGET_PERCENT =
      Map.of(9600, 99, 38400, 97, 115200, 90);

  private WireSpeed() {}

  static void measure(BenchRun run) throws Exception {
    Map<Line, SimulatedLine> wires = new LinkedHashMap<>();
    for (int baud : run.size(List.of(115200, 38400, 9600), List.of(115200))) {
      Stream.of(Line.sbus(baud), Line.modbus(baud))
          .forEach(line -> wires.put(line, line.lay(run, SimulatedLine.Between.NOTHING)));
    }
    List<String> channels = new ArrayList<>();
    wires.forEach(
        (line, wire) ->
            channels.add(
                wire.configuration(n -> Throughput.keys(line.prefix, BLOCKS * line.block))));
    BenchClient client = run.own(new BenchClient(BenchServer.start(run, channels).url()));
    for (Line line : wires.keySet()) {
      double registers =
          Throughput.of(run, client, wires.get(line), BLOCKS * line.block).registers();
      double limit = line.block / line.exchangeSeconds();
      double percent = 100 * registers / limit;
      int target = TARGET_PERCENT.get(line.baud);
      run.target(
          "%s at %d baud".formatted(line.protocol, line.baud),
          "%.1f of %.1f registers/s, %.1f%%".formatted(registers, limit, percent),
          "at least " + target + "%",
          percent >= target);
    }
  }
}
