package io.pcdbridge.bench.rig;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.FreePort;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.PacedSimulator;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.sim.SimulatorHost;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One channel's far end: simulated stations on a pseudo-terminal or a loopback port. */
public final class SimulatedLine implements AutoCloseable {
  /** What stands between the link and the stations. */
  public interface Between extends BiFunction<Simulator, Loop, Simulator> {
    Between NOTHING = (stations, loop) -> stations;
  }

  private static final ConfigurationReader READER = new ConfigurationReader(Drivers.load());

  private final String name;
  private final String keys;
  private final Channel channel;
  private final Map<Station, SimulatedDevice> stations = new LinkedHashMap<>();
  private final Between between;
  private final @Nullable PseudoTerminal terminal;
  private @Nullable SimulatorHost host;
  private LinkAddress address;

  /**
   * Plays stations 1 and up. A serial line is paced at its baud rate.
   *
   * @param keys the channel's, but for its name, link and devices
   */
  public SimulatedLine(
      BenchRun run, String name, LinkAddress.Kind kind, String keys, int count, Between between) {
    this.name = name;
    this.keys = keys;
    this.between = between;
    terminal = kind == LinkAddress.Kind.SERIAL ? PseudoTerminal.open() : null;
    address = terminal != null ? terminal.address() : new LinkAddress(kind, "127.0.0.1", 1);
    channel = read(run, count, station -> "");
    channel.devices().forEach(device -> stations.put(device.station(), new SimulatedDevice()));
    if (terminal != null) {
      terminal.serve(this::simulator);
    } else {
      // A port that the system hands out could go to some connection while it is unplugged.
      address = new LinkAddress(kind, address.target(), FreePort.find());
      plug();
    }
    run.own(this);
  }

  public SimulatedLine(BenchRun run, String name, LinkAddress.Kind kind, String keys) {
    this(run, name, kind, keys, 1, Between.NOTHING);
  }

  /** A device's {@code tags}: so many registers in a row, named v0, v1 and so on. */
  public static String registers(String prefix, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> "{ name = v%d, address = %s %d, access = rw }".formatted(i, prefix, i))
        .collect(Collectors.joining("\n", "tags = [", "]"));
  }

  /** The nodes of {@link #registers} in station 1. */
  public List<String> nodes(int count) {
    return IntStream.range(0, count).mapToObj(i -> device(1) + ".v" + i).toList();
  }

  public String name() {
    return name;
  }

  public String device(int station) {
    return name + "-" + station;
  }

  public SimulatedDevice memory(int station) {
    return stations.get(channel.devices().get(station - 1).station());
  }

  /** Null unless the link is serial. */
  public @Nullable PseudoTerminal terminal() {
    return terminal;
  }

  public int port() {
    return address.port();
  }

  /** The channel as the server is to be told of it, with more keys for each device. */
  public String configuration(IntFunction<String> deviceKeys) {
    return configuration(stations.size(), deviceKeys);
  }

  /** The tags that station 1 would have with these keys. */
  public List<Tag> tags(BenchRun run, String deviceKeys) {
    return read(run, 1, station -> deviceKeys).devices().get(0).configuredTags();
  }

  /** Makes the serial port vanish, or closes the socket with all its connections. */
  public synchronized void unplug() {
    if (terminal != null) {
      terminal.unplug();
    } else if (host != null) {
      host.close();
      host = null;
    }
  }

  public synchronized void plug() {
    if (terminal != null) {
      terminal.plug();
    } else if (host == null) {
      host = SimulatorHost.start(channel.link().at(address), this::simulator, false);
      address = host.address();
    }
  }

  @Override
  public void close() {
    unplug();
    if (terminal != null) {
      terminal.close();
    }
  }

  private Simulator simulator(Loop loop) {
    Simulator slaves = channel.protocol().simulator(stations, loop);
    return between.apply(
        terminal == null
            ? slaves
            : new PacedSimulator(slaves, loop, channel.link().format(), false),
        loop);
  }

  private Channel read(BenchRun run, int count, IntFunction<String> deviceKeys) {
    String hocon = "channels = [" + configuration(count, deviceKeys) + "]";
    return READER.parse(hocon, run.directory()).plant().channels().get(0);
  }

  private String configuration(int count, IntFunction<String> deviceKeys) {
    String devices =
        IntStream.rangeClosed(1, count)
            .mapToObj(
                n -> "{ name = %s, station = %d\n%s }".formatted(device(n), n, deviceKeys.apply(n)))
            .collect(Collectors.joining("\n"));
    return "{ name = %s, link = \"%s\", %s, devices = [\n%s\n] }"
        .formatted(name, address, keys, devices);
  }
}
