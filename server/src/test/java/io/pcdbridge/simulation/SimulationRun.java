package io.pcdbridge.simulation;

import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.engine.Engine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/**
 * One seeded run of the real engine and drivers. First everything misbehaves at random: the line,
 * the devices and the host. Then all must recover, and stay well under whatever clients do.
 */
final class SimulationRun {
  static final long SECOND = 1_000_000_000;
  private static final long MILLI = 1_000_000;
  static final long FAULTY_TIME = 180 * SECOND;
  private static final long LONGEST_RECOVERY = 1800 * SECOND;
  private static final long CALM = 20 * SECOND;
  private static final boolean TRACED = Boolean.getBoolean("simulation.trace");

  private static final boolean ALWAYS_BACKUP = Boolean.getBoolean("simulation.backup");

  final Random random;
  final Transport transport;
  final FaultyHost host;
  final VirtualLoop world;
  final int attempts;
  final boolean large;
  final String favourite;
  final boolean repeatsWrites;
  final boolean verifiesWrites;

  /** The longest wait for one reply, on the wire and off it. */
  final long timeout;

  /** The bound for silence. */
  final long bound;

  final List<FaultyDevice> controllers = new ArrayList<>();
  final WriteLedger ledger = new WriteLedger(this);
  final RandomClients clients;
  final Habits habits;
  final Optional<TwoLinks> twoLinks;
  long reloadedAt = -FAULTY_TIME;

  private final Mix<Consumer<FaultyDevice>> actions;
  private final long origin;
  private final boolean echo;

  /** Of each link. */
  private final List<LineFaults> faults = new ArrayList<>();

  private final RandomReloads reloads;
  private final Engine engine;
  private final Map<String, SimulatedDevice> slaves = new HashMap<>();
  private final List<VirtualLink> wires = new ArrayList<>();
  private String violation;
  private long unpluggedUntil;
  private boolean listenerFails;
  private long telegrams;

  SimulationRun(long seed) {
    transport = Transport.values()[Math.floorMod(seed, Transport.values().length)];
    random = new Random(new SplittableRandom(seed).nextLong());
    host = new FaultyHost(random);
    world = host.world;
    origin = world.epochMillis();
    attempts = random.nextInt(4) == 0 ? 1 + random.nextInt(4) : 3;
    large = random.nextInt(8) == 0;
    favourite = pick(List.of("in-word", "common", "command", "long", "w1-0", "field", "moved"));
    repeatsWrites = random.nextInt(4) == 0;
    verifiesWrites = random.nextInt(4) == 0;
    echo = !transport.numbered() && random.nextInt(3) == 0;
    habits = new Habits(this);
    faults.add(new LineFaults(transport, host, random, habits.lenient));
    twoLinks = ALWAYS_BACKUP || seed % 3 == 2 ? Optional.of(new TwoLinks(this)) : Optional.empty();
    twoLinks.ifPresent(two -> faults.add(new LineFaults(two.backup, host, random, habits.lenient)));
    clients = new RandomClients(this);
    reloads =
        new RandomReloads(
            this,
            "attempts = %d, baud = 19200, echo = %b\n%s"
                    .formatted(
                        attempts,
                        echo && random.nextBoolean(),
                        transport.hasGateway() ? "" : "timeout = 200ms")
                + habits.channelKeys()
                + twoLinks.map(TwoLinks::channelKeys).orElse(""),
            FaultyDevice.tags(transport)
                + "verify-writes = %b, repeat-writes = %b"
                    .formatted(verifiesWrites, repeatsWrites));
    timeout =
        timeouts().max().orElseThrow() + (transport.framing.equals("ascii") ? 80 : 60) * MILLI;
    bound = 2L * attempts * timeout;
    engine = Engine.start(reloads.plant(), this::attach, host.watchdog);
    engine.onReload(this::followReload);
    for (Device device : channel().config().devices()) {
      if (device.enabled()) {
        controllers.add(new FaultyDevice(device, slaves.get(device.name()), this));
      } else {
        watchOutOfService(device);
      }
    }
    controllers.forEach(clients::subscribeToBulk);
    actions = actions();
    twoLinks.ifPresent(two -> engine.onEvent(two::told));
    note(habits + twoLinks.map(two -> ", " + two).orElse(""));
  }

  /** Returns the number of telegrams sent while there were faults. */
  long run() {
    every(200, this::hasFaults, () -> actions.draw().accept(pick(controllers)));
    every(500, () -> true, () -> clients.all().forEach(CheckedSubscription::checkAge));
    runUntil(() -> !hasFaults());
    long underFaults = telegrams;
    faults.forEach(line -> line.setRate(0));
    twoLinks.ifPresent(TwoLinks::endFaults);
    clients.dismissViewers();
    listenerFails = false;
    followReload();
    recover();
    if (violation == null) {
      new CalmChecks(this).run(CALM);
    }
    runUntil(() -> true);
    return underFaults;
  }

  boolean hasFaults() {
    return world.nanoTime() < FAULTY_TIME;
  }

  LiveChannel channel() {
    return engine.channels().get(0);
  }

  LiveDevice live(FaultyDevice controller) {
    return engine.device(controller.name).orElseThrow();
  }

  long nanosOf(long epochMillis) {
    return (epochMillis - origin) * MILLI;
  }

  boolean reloadedSince(long time) {
    return reloadedAt >= time;
  }

  /** The last time at which a frame may have been lost or held up. */
  long lineFaultyUntil() {
    long link = Math.max(reloadedAt, Math.min(world.nanoTime(), unpluggedUntil));
    for (LineFaults line : faults) {
      link = Math.max(link, line.struckAt);
    }
    link = Math.max(link, twoLinks.map(TwoLinks::faultyUntil).orElse(-1L));
    return Math.max(Math.max(habits.lostAt(), link), host.faultyUntil());
  }

  /** For how long a test of the unused link may hold the line. */
  long longestPause() {
    return twoLinks.isPresent() ? 4 * timeout : 0;
  }

  /** Null in a run with one link. */
  Object lastLinkUsed() {
    return twoLinks.map(TwoLinks::lastUsed).orElse(null);
  }

  <T> T pick(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }

  /** Noted, not thrown: the engine would catch what a listener throws. */
  void require(boolean holds, Supplier<String> otherwise) {
    if (!holds && violation == null) {
      violation =
          "%s, %d attempts, at %d ms: %s"
              .formatted(transport, attempts, world.nanoTime() / MILLI, otherwise.get());
    }
  }

  void runUntil(BooleanSupplier done) {
    while (violation == null && !done.getAsBoolean()) {
      world.step();
    }
    if (violation != null) {
      throw new AssertionError(violation);
    }
  }

  void runFor(long nanos) {
    long end = world.nanoTime() + nanos;
    runUntil(() -> world.nanoTime() >= end);
  }

  /** Repeats the task at random intervals of up to so many milliseconds. */
  void every(int millis, BooleanSupplier goesOn, Runnable task) {
    world.schedule(
        random.nextInt(millis) * MILLI,
        () -> {
          if (goesOn.getAsBoolean()) {
            task.run();
            every(millis, goesOn, task);
          }
        });
  }

  private void watchOutOfService(Device device) {
    slaves
        .get(device.name())
        .setRule(
            (span, write) -> {
              require(
                  span.start() == FaultyDevice.COMMON,
                  () -> "a disabled device was asked for " + span);
              return SimulatedDevice.Verdict.ACCEPT;
            });
    Tag tag = device.rawAccess().tag(transport.word(10));
    engine
        .device(device.name())
        .orElseThrow()
        .watch(
            tag,
            Duration.ZERO,
            sample ->
                require(sample.quality() != Quality.GOOD, () -> "a disabled device gave a value"));
  }

  private void recover() {
    List<String> faulty;
    do {
      runFor(5 * SECOND);
      faulty = CalmChecks.whatIsAmiss(this);
    } while (!faulty.isEmpty() && world.nanoTime() < FAULTY_TIME + LONGEST_RECOVERY);
    List<String> left = faulty;
    require(left.isEmpty(), () -> "long after the faults had stopped: " + left);
  }

  private Mix<Consumer<FaultyDevice>> actions() {
    var mix = new Mix<Consumer<FaultyDevice>>(random);
    twoLinks.ifPresent(two -> mix.always(3 + random.nextInt(10), device -> note(two.strike())));
    return mix.always(500, device -> device.change(device.anyItem()))
        .always(100, clients::subscribeOrLeave)
        .maybe(20, clients::viewRawAddress)
        .maybe(120, ifRoom(clients::read))
        .maybe(120, ifRoom(clients::write))
        .maybe(20, ifRoom(device -> clients.broadcast()))
        .maybe(20, ifRoom(clients::callMethod))
        .maybe(
            40,
            device ->
                any(faults)
                    .setRate(random.nextInt(3) == 0 ? 0 : Math.pow(random.nextDouble(), 3) / 2))
        .maybe(8, this::trouble)
        .maybe(15, device -> note("the host: " + host.strike(30 * SECOND)))
        .maybe(2, device -> unplug())
        .maybe(1, device -> reloads.failMidway(engine))
        .maybe(2, device -> reload());
  }

  private <T> T any(List<T> ofEachLink) {
    return ofEachLink.size() == 1 ? ofEachLink.get(0) : pick(ofEachLink);
  }

  private Consumer<FaultyDevice> ifRoom(Consumer<FaultyDevice> request) {
    return device -> {
      if (clients.hasRoom()) {
        request.accept(device);
      }
    };
  }

  private void trouble(FaultyDevice device) {
    note("trouble for " + device.name);
    device.beginTrouble(random.nextInt(15_000) * MILLI);
  }

  private void reload() {
    note("a reload");
    listenerFails = random.nextInt(4) == 0;
    reloadedAt = world.nanoTime();
    reloads.reload(engine);
  }

  private void followReload() {
    if (listenerFails) {
      throw new OutOfMemoryError("unable to create native thread");
    }
    clients.all().forEach(CheckedSubscription::follow);
  }

  /** Often so briefly that the link fails again while the engine is taking it up. */
  private void unplug() {
    VirtualLink link = any(wires);
    if (link.isUp()) {
      long nanos = (random.nextInt(3000) >> random.nextInt(8)) * MILLI;
      note("unplugged for " + nanos / MILLI + " ms");
      unpluggedUntil = Math.max(unpluggedUntil, world.nanoTime() + nanos);
      link.set(random.nextBoolean() ? Link.State.DOWN : Link.State.OPENING, "unplugged");
      world.schedule(
          nanos,
          () -> {
            link.set(Link.State.UP, "");
            if (random.nextInt(3) == 0 && hasFaults()) {
              world.schedule(random.nextInt(5) * MILLI, this::unplug);
            }
          });
    }
  }

  private Links.Attachment attach(String name, LinkSettings settings) {
    if (!name.equals("line")) {
      throw new OutOfMemoryError("unable to create native thread");
    }
    Channel channel = reloads.plant().channels().get(0);
    Map<Station, SimulatedDevice> stations = new LinkedHashMap<>();
    for (Device device : channel.devices()) {
      stations.put(
          device.station(), slaves.computeIfAbsent(device.name(), unused -> new SimulatedDevice()));
    }
    Simulator devices = channel.protocol().simulator(stations, world);
    wires.clear();
    Link first = link(transport, settings, devices, echo);
    Optional<Link> backup = twoLinks.map(two -> link(two.backup, settings, devices, two.echo));
    wires.get(0).backup = backup.orElse(null);
    twoLinks.ifPresent(two -> two.meddleWith(wires, timeouts().min().orElseThrow()));
    if (TRACED) {
      world.execute(
          () -> channel().trace(trace -> note((trace.sent() ? "> " : "< ") + trace.meaning())));
    }
    return new Links.Attachment(first, host.channel, backup);
  }

  private Link link(Transport kind, LinkSettings settings, Simulator devices, boolean echoes) {
    var wire = new VirtualLink(world, kind, settings.format(), devices);
    int number = wires.size();
    wires.add(wire);
    wire.echo = echoes;
    faults.get(number).meddleWith(wire, timeouts().min().orElseThrow());
    habits.applyTo(wire);
    wire.onChange = state -> note((number == 0 ? "link " : "backup link ") + state);
    UnaryOperator<byte[]> meddling = wire.onRequest;
    wire.onRequest =
        request -> {
          telegrams++;
          return meddling.apply(request);
        };
    return new HostLink(wire, kind, host);
  }

  private LongStream timeouts() {
    return reloads.plant().devices().stream()
        .mapToLong(device -> device.polled().probe().timing().timeout());
  }

  void note(String what) {
    if (TRACED) {
      System.out.printf("%9.1f %s%n", world.nanoTime() / 1e6, what);
    }
  }
}
