package io.pcdbridge.simulator;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.sim.SimulatorHost;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The simulated devices of a plant, and the ports on which its channels are played. */
public final class SimulatedPlant implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SimulatedPlant.class);

  private final Plant plant;
  private final boolean paced;
  private final Map<String, SimulatedDevice> memories = new HashMap<>();
  private final List<SimulatorHost> hosts = new ArrayList<>();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "simulation"));

  /** With {@code paced}, channels that have a serial framing are as slow as their lines. */
  public SimulatedPlant(Plant plant, boolean paced) {
    this.plant = plant;
    this.paced = paced;
    plant.devices().forEach(device -> memories.put(device.name(), new SimulatedDevice()));
  }

  public SimulatedDevice memory(Device device) {
    return requireNonNull(memories.get(device.name()));
  }

  /** Calls the step once a second, with the number of that second. */
  public void eachSecond(LongConsumer step) {
    var seconds = new AtomicLong();
    clock.scheduleAtFixedRate(
        Unfailing.task("a step of the simulation", () -> step.accept(seconds.incrementAndGet())),
        1,
        1,
        TimeUnit.SECONDS);
  }

  /** Plays every channel privately, and returns the plant that reaches them by {@link #links}. */
  public Plant playPrivately() {
    return new Plant(
        plant.channels().stream()
            .map(
                channel ->
                    channel.simulatedAt(
                        Stream.concat(Stream.of(channel), channel.onBackupLink().stream())
                            .map(this::playPrivately)
                            .toList()))
            .toList());
  }

  /** The links for {@link #playPrivately}: real ones, but for devices that push. */
  public Links links(Plant played, Links real) {
    Map<String, Channel> pushing = new HashMap<>();
    played.channels().stream()
        .filter(channel -> channel.protocol().framer().isPresent())
        .forEach(channel -> pushing.put(channel.name(), channel));
    return (name, settings) -> {
      Channel channel = pushing.get(name);
      if (channel == null) {
        return real.attach(name, settings);
      }
      PreciseLoop loop = PreciseLoop.start("channel " + name);
      return new Links.Attachment(
          new InProcessLink(channel, loop, devices -> slaves(channel, devices, loop)), loop);
    };
  }

  /** Returns the place with the port that was taken. Throws as {@link SimulatorHost#start} does. */
  LinkAddress play(Channel channel, LinkAddress place) {
    boolean realLine = place.kind() == LinkAddress.Kind.SERIAL && !place.isPseudoTerminal();
    boolean slow = paced && !channel.protocol().madeForNetworks() && !realLine;
    LinkSettings link = channel.link();
    CharacterFormat format =
        slow && hasNinthBit(channel)
            ? link.format().with(CharacterFormat.Parity.SPACE)
            : link.format();
    SimulatorHost host =
        SimulatorHost.start(
            new LinkSettings(place, format, link.keying(), LinkSettings.ANY_PORT, link.modem()),
            loop -> slaves(channel, channel.devices(), loop),
            slow);
    hosts.add(host);
    return host.address();
  }

  @Override
  public void close() {
    clock.shutdownNow();
    hosts.forEach(SimulatorHost::close);
  }

  private LinkAddress playPrivately(Channel channel) {
    LinkAddress place = SimulatorPlacement.socket(channel, SimulatorPlacement.LOOPBACK, 0);
    return channel.protocol().framer().isPresent() ? place : play(channel, place);
  }

  private Simulator slaves(Channel channel, List<Device> devices, Loop loop) {
    Map<Station, SimulatedDevice> stations = new LinkedHashMap<>();
    devices.forEach(device -> stations.put(device.station(), memory(device)));
    Simulator slaves = channel.protocol().simulator(stations, loop);
    if (slaves.equals(Simulator.NONE)) {
      LOG.warn("Channel {} stays silent: {} has no simulator", channel.name(), channel.driver());
    }
    return channel.rules().echo() ? toMaster -> toMaster.andThen(slaves.connect(toMaster)) : slaves;
  }

  private static boolean hasNinthBit(Channel channel) {
    return channel.devices().stream()
        .anyMatch(
            device ->
                device.isPolled()
                    && device.polled().probe().encode(0).start() instanceof Frame.Start.NinthBit);
  }
}
