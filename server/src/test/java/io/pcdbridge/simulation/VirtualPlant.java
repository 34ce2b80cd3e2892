package io.pcdbridge.simulation;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.Write;
import io.pcdbridge.scan.engine.Engine;
import io.pcdbridge.scan.traffic.FaultArchive;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The real engine and drivers with one channel of simulated devices, on a virtual clock. */
final class VirtualPlant {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final ConfigurationReader READER = new ConfigurationReader(Drivers.load());

  /** What a subscriber has been told, and when. */
  final class Subscriber implements Consumer<Sample> {
    final List<Sample> samples = new ArrayList<>();
    long changedAt;
    Watch watch;

    @Override
    public void accept(Sample sample) {
      samples.add(sample);
      changedAt = loop.nanoTime();
    }

    Quality quality() {
      return samples.isEmpty() ? Quality.WAITING_FOR_INITIAL_DATA : last().quality();
    }

    Object value() {
      return samples.isEmpty() ? null : last().value();
    }

    boolean wasAlwaysGood() {
      return !samples.isEmpty() && samples.stream().allMatch(s -> s.quality() == Quality.GOOD);
    }

    @Override
    public String toString() {
      return samples.stream().map(Sample::quality).distinct().toList().toString();
    }

    private Sample last() {
      return samples.get(samples.size() - 1);
    }
  }

  final VirtualLoop loop;
  final Transport transport;
  final Engine engine;
  final FaultArchive faults = new FaultArchive();
  VirtualLink link;

  /** Null unless the channel has one. */
  VirtualLink backup;

  /** The server block of the next reload. */
  String server = "";

  private final Map<String, SimulatedDevice> simulated = new HashMap<>();
  private Plant plant;

  /** Null if the engine runs straight on the wire. */
  private final FaultyHost host;

  VirtualPlant(Transport transport, String channelKeys, String devices) {
    this(null, transport, channelKeys, devices);
  }

  VirtualPlant(FaultyHost host, Transport transport, String channelKeys, String devices) {
    this.host = host;
    this.transport = transport;
    loop = host == null ? new VirtualLoop() : host.world;
    plant = parse(transport, server, channelKeys, devices);
    engine = Engine.start(plant, (name, settings) -> attach(), loop, Optional.of(faults));
  }

  /** Devices a, b, c and so on, at stations from 1, whose tags are their raw addresses. */
  static VirtualPlant of(Transport transport, String channelKeys, int devices) {
    return new VirtualPlant(transport, channelKeys, devices(devices, ""));
  }

  /** The same with more keys for each, once they have answered their first probe. */
  static VirtualPlant settled(Transport transport, int devices, String keys) {
    var plant = new VirtualPlant(transport, "", devices(devices, keys));
    plant.run(2000);
    return plant;
  }

  static String devices(int count, String keys) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> "{ name = %c, station = %d, raw-access = rw\n%s }".formatted('a' + i, i + 1, keys))
        .collect(Collectors.joining("\n"));
  }

  void reload(String channelKeys, String devices) {
    plant = parse(transport, server, channelKeys, devices);
    engine.apply(plant);
  }

  LiveChannel channel() {
    return engine.channels().get(0);
  }

  Method broadcastWrite() {
    return channel().config().protocol().methods().stream()
        .filter(method -> method.name().equals("BroadcastWrite"))
        .findFirst()
        .orElseThrow();
  }

  LiveDevice live(String device) {
    return engine.device(device).orElseThrow();
  }

  Counters counters(String device) {
    return live(device).status().counters();
  }

  SimulatedDevice slave(String device) {
    return simulated.computeIfAbsent(device, name -> new SimulatedDevice());
  }

  /** A configured tag, or else a raw address. */
  Tag tag(String device, String name) {
    Device config = live(device).config();
    return config.tags().containsKey(name) ? config.tags().get(name) : config.rawAccess().tag(name);
  }

  Tag word(String device, int offset) {
    return tag(device, transport.word(offset));
  }

  void set(String device, int offset, int... words) {
    slave(device).set(word(device, offset).address().area(), offset, words);
  }

  int get(String device, int offset) {
    return slave(device).get(word(device, offset).span())[0];
  }

  void silence(String device) {
    slave(device).setRule((span, write) -> SimulatedDevice.Verdict.IGNORE);
  }

  void revive(String device) {
    slave(device).setRule((span, write) -> SimulatedDevice.Verdict.ACCEPT);
  }

  /** The reads, or the writes, that the device carries out from now on. */
  List<Span> record(String device, boolean writes) {
    List<Span> spans = new ArrayList<>();
    slave(device)
        .observe(
            (span, cells, write) -> {
              if (write == writes) {
                spans.add(span);
              }
            });
    return spans;
  }

  Subscriber subscribe(String device, int offset, int millis) {
    return subscribe(device, word(device, offset), millis);
  }

  Subscriber subscribe(String device, Tag tag, int millis) {
    var subscriber = new Subscriber();
    subscriber.watch = live(device).watch(tag, Duration.ofMillis(millis), subscriber);
    return subscriber;
  }

  Sample read(String device, Tag tag) {
    return finish(live(device).read(List.of(tag), Duration.ZERO)).get(0);
  }

  Sample read(String device, int offset) {
    return read(device, word(device, offset));
  }

  CompletableFuture<List<Result>> startWrite(String device, Tag tag, Object value) {
    return live(device).write(List.of(new Write(tag, value)), PATIENCE);
  }

  Quality write(String device, Tag tag, Object value) {
    return finish(startWrite(device, tag, value)).get(0).quality();
  }

  Quality write(String device, int offset, int value) {
    return write(device, word(device, offset), value);
  }

  <T> T finish(CompletableFuture<T> future) {
    until(future::isDone);
    return future.join();
  }

  /** Runs until the condition holds, and returns the milliseconds that this took. */
  long until(BooleanSupplier condition) {
    long start = loop.nanoTime();
    while (!condition.getAsBoolean()) {
      if (!loop.step() || loop.nanoTime() - start > Duration.ofMinutes(10).toNanos()) {
        throw new AssertionError("the condition never held");
      }
    }
    return (loop.nanoTime() - start) / 1_000_000;
  }

  void run(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }

  static Plant parse(Transport transport, String server, String channelKeys, String devices) {
    return READER.parse(server + transport.channel(channelKeys, devices), Path.of(".")).plant();
  }

  private Links.Attachment attach() {
    Channel channel = plant.channels().get(0);
    Map<Station, SimulatedDevice> slaves = new LinkedHashMap<>();
    channel.devices().forEach(device -> slaves.put(device.station(), slave(device.name())));
    link =
        new VirtualLink(
            loop, transport, channel.link().format(), channel.protocol().simulator(slaves, loop));
    if (channel.link().backup().isPresent()) {
      backup =
          new VirtualLink(
              loop, transport, channel.link().format(), channel.protocol().simulator(slaves, loop));
      link.backup = backup;
      return new Links.Attachment(link, loop, Optional.of(backup));
    }
    return host == null
        ? new Links.Attachment(link, loop)
        : new Links.Attachment(new HostLink(link, transport, host), host.channel);
  }
}
