package io.pcdbridge.simulation.pair;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.simulation.Transport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * One seeded run of a pair: two real engines and lease keepers on one wire. First everything
 * misbehaves at random. Then exactly one server must be active and right, and hand over cleanly.
 */
final class PairRun {
  static final long MILLI = 1_000_000;
  static final long SECOND = 1000 * MILLI;

  private static final long FAULTY_TIME = 120 * SECOND;
  private static final boolean TRACED = Boolean.getBoolean("simulation.trace");
  private static final ConfigurationReader READER = new ConfigurationReader(Drivers.load());
  private static final Map<String, Plant> PLANTS = new HashMap<>();

  final VirtualLoop world = new VirtualLoop();
  final Random random;
  final Transport transport;
  final RedundancySettings settings;
  final long timeout;

  /** Whether a serial port keeps the bytes that it cannot send, as one with flow control does. */
  final boolean portsBuffer;

  final boolean hasBackupLink;

  final PairLedger ledger = new PairLedger(this);
  final FaultyEtcd etcd;
  final Stations stations;
  final SharedWire wire;
  final PairFaults faults;
  final List<PairHost> hosts;

  /** As the engine gives it to the keeper. */
  final long longestReply;

  int activations;

  /** Events that tell of a fault, and the engines' warnings. */
  long events;

  /** Good values that a stray telegram has made wrong. */
  long wrongValues;

  private final long origin = world.epochMillis();
  private String violation;

  PairRun(long seed) {
    transport = Transport.values()[Math.floorMod(seed, Transport.values().length)];
    random = new Random(new SplittableRandom(seed).nextLong());
    // A gateway's timeouts follow from its subnet, and are longer than the shortest here.
    timeout = (transport.hasGateway() ? 200 : pick(List.of(200, 200, 1000, 2000))) * MILLI;
    portsBuffer = random.nextBoolean();
    hasBackupLink = random.nextInt(4) == 0;
    settings =
        new RedundancySettings(
            "pair",
            RedundancySettings.Etcd.at(List.of()),
            Duration.ofSeconds(pick(List.of(3, 5, 5, 8))),
            Optional.empty(),
            RedundancySettings.StandbyClients.ACCEPT,
            Optional.empty());
    Channel channel = plant(0).channels().get(0);
    etcd = new FaultyEtcd(this);
    stations = new Stations(this, channel);
    wire = new SharedWire(this, stations.simulator, channel.link().format());
    faults = new PairFaults(this);
    hosts = List.of(new PairHost(this, "one"), new PairHost(this, "two"));
    longestReply = hosts.get(0).server.longestReply().toNanos();
  }

  PairRun run() {
    try (var log = new PairLog(this)) {
      every(500 + random.nextInt(10_000), this::hasFaults, faults::strike);
      every(100 + random.nextInt(1000), this::hasFaults, this::request);
      every(400, this::hasFaults, () -> stations.change(pick(stations.points)));
      every(8000, this::hasFaults, () -> pick(hosts).startIfDead());
      every(100, () -> true, () -> hosts.forEach(it -> it.server.checkThatStandbyShowsNothing()));
      runUntil(() -> !hasFaults());
      faults.end();
      new PairCalm(this).check();
    }
    return this;
  }

  boolean hasFaults() {
    return world.nanoTime() < FAULTY_TIME;
  }

  /** The variants differ in a key of the channel, and in one of the devices. */
  Plant plant(int variant) {
    String keys =
        (hasBackupLink ? transport.asBackup("") + "failback-after = 3s, backup-test = 2s\n" : "")
            + "baud = 19200, pause = %dus".formatted(variant & 1);
    String text =
        transport.channel(
            transport.hasGateway() ? keys : keys + ", timeout = " + timeout / MILLI + "ms",
            Stations.devices(transport, "max-bits = " + (100 + (variant & 2))));
    return PLANTS.computeIfAbsent(text, any -> READER.parse(text, Path.of(".")).plant());
  }

  PairHost activeOrAny() {
    return hosts.stream().filter(it -> it.server.isActive()).findFirst().orElse(pick(hosts));
  }

  long nanosOf(long epochMillis) {
    return (epochMillis - origin) * MILLI;
  }

  <T> T pick(List<T> list) {
    return list.get(random.nextInt(list.size()));
  }

  /** Noted, not thrown: the engine would catch what a listener throws. */
  void require(boolean holds, Supplier<String> otherwise) {
    if (!holds && violation == null) {
      violation =
          "%s, timeout %d ms, lease %d s, at %d ms: %s"
              .formatted(
                  transport,
                  timeout / MILLI,
                  settings.lease().toSeconds(),
                  world.nanoTime() / MILLI,
                  otherwise.get());
      note(() -> "VIOLATION " + violation);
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

  void note(Supplier<String> what) {
    if (TRACED) {
      System.out.printf("%9.1f %s%n", world.nanoTime() / 1e6, what.get());
    }
  }

  /** Some clients send each command to both servers, so the standby gets its share. */
  private void request() {
    PairServer server = (random.nextInt(3) == 0 ? pick(hosts) : activeOrAny()).server;
    Stations.Point point = pick(stations.points);
    boolean write = random.nextBoolean();
    server.process.clients.execute(
        write ? () -> server.clients.write(point) : () -> server.clients.read(point));
  }

  /** Repeats the task at random intervals of up to so many milliseconds. */
  private void every(int millis, BooleanSupplier goesOn, Runnable task) {
    world.schedule(
        random.nextInt(millis) * MILLI,
        () -> {
          if (goesOn.getAsBoolean()) {
            every(millis, goesOn, task);
            task.run();
          }
        });
  }
}
