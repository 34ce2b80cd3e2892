package io.pcdbridge.cli;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.sim.SimulatorHost;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The simulated stations of one channel, on a free port or a pseudo-terminal. */
final class SimulatedStations implements AutoCloseable {
  private final Channel channel;
  private final Map<Station, SimulatedDevice> memories = new LinkedHashMap<>();
  private final List<Runnable> stops = new ArrayList<>();

  /** The link only tells the kind; the devices are named by their numbers. */
  SimulatedStations(String link, String keys, int... stations) {
    String devices =
        IntStream.of(stations)
            .mapToObj(number -> "{ name = s%d, station = %d }".formatted(number, number))
            .collect(Collectors.joining(", "));
    String hocon =
        "channels = [{ name = c, link = \"%s\", %s, devices = [%s] }]"
            .formatted(link, keys, devices);
    channel =
        new ConfigurationReader(Drivers.load()).parse(hocon, Path.of("")).plant().channels().get(0);
    channel.devices().forEach(device -> memories.put(device.station(), new SimulatedDevice()));
  }

  static SimulatedStations udp(String keys, int... stations) {
    return new SimulatedStations("udp://127.0.0.1:1", keys, stations);
  }

  static SimulatedStations tcp(String keys, int... stations) {
    return new SimulatedStations("tcp://127.0.0.1:1", keys, stations);
  }

  static SimulatedStations serial(String keys, int... stations) {
    return new SimulatedStations("serial:pty", keys, stations);
  }

  SimulatedDevice station(int number) {
    return channel.devices().stream()
        .filter(device -> device.name().equals("s" + number))
        .map(device -> memories.get(device.station()))
        .findFirst()
        .orElseThrow();
  }

  void set(int station, String address, int... cells) {
    Address at = channel.protocol().address(address);
    station(station).set(at.area(), at.offset(), cells);
  }

  int[] get(int station, String address, int count) {
    Address at = channel.protocol().address(address);
    return station(station).get(new Span(at.area(), at.offset(), count));
  }

  LinkAddress start() {
    return start(UnaryOperator.identity());
  }

  /** Starts to answer, through a line that may have faults, and returns where. */
  LinkAddress start(UnaryOperator<Simulator> line) {
    Function<Loop, Simulator> slaves =
        loop -> line.apply(channel.protocol().simulator(memories, loop));
    LinkAddress.Kind kind = channel.link().address().kind();
    if (kind == LinkAddress.Kind.SERIAL) {
      PseudoTerminal terminal = PseudoTerminal.open();
      stops.add(terminal::close);
      terminal.serve(slaves);
      return terminal.address();
    }
    SimulatorHost host =
        SimulatorHost.start(
            channel.link().at(new LinkAddress(kind, "127.0.0.1", 0)), slaves, false);
    stops.add(host::close);
    return host.address();
  }

  @Override
  public void close() {
    stops.forEach(Runnable::run);
  }
}
