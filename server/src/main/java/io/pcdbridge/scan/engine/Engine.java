package io.pcdbridge.scan.engine;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.traffic.FaultArchive;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a plant: one owner for each channel, kept across reloads for as long as it is unchanged. */
public final class Engine implements LivePlant, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

  /** How long a stop waits for the acknowledgement of a write that is on the wire. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** Steps by the golden ratio spread any number of devices evenly over their interval. */
  private static final double PHASE_STEP = (Math.sqrt(5) - 1) / 2;

  /** Waking a thread costs more than a request does, so on a large plant devices share a phase. */
  private static final int PHASES = 50;

  private record Running(
      List<ChannelRunner> channels, Map<String, LiveDevice> devices, LeaseTerm term) {}

  private final Links links;
  private final @Nullable FaultArchive faults;
  private final @Nullable StaleValueWatchdog watchdog;
  private final Supplier<LeaseTerm> terms;
  private Runnable afterStop = () -> {};
  private final List<Runnable> reloadListeners = new CopyOnWriteArrayList<>();
  private final Map<ChannelRunner, CompletableFuture<?>> stopping = new ConcurrentHashMap<>();
  private final List<Consumer<PlantEvent>> eventListeners = new CopyOnWriteArrayList<>();
  private final Set<Object> cpuEventWatches = ConcurrentHashMap.newKeySet();
  private volatile boolean readOnly;
  private volatile Running running = new Running(List.of(), Map.of(), LeaseTerm.STANDBY);
  private @Nullable Plant applied;
  private double phase;
  private boolean stopped;

  /** {@code terms} gives the term for which channels are to be made at the moment. */
  Engine(
      Links links,
      @Nullable Loop watchdogLoop,
      @Nullable FaultArchive faults,
      Supplier<LeaseTerm> terms) {
    this.terms = terms;
    this.links = links;
    this.faults = faults;
    watchdog = watchdogLoop == null ? null : new StaleValueWatchdog(watchdogLoop);
  }

  public static Engine start(Plant plant, Links links) {
    return startKeeping(plant, links, Optional.empty());
  }

  /** The same, keeping the telegrams from before each fault if there is an archive for them. */
  public static Engine startKeeping(Plant plant, Links links, Optional<FaultArchive> faults) {
    PreciseLoop thread = PreciseLoop.start("watchdog");
    try {
      Engine engine = start(plant, links, thread, faults);
      engine.afterStop(thread::close);
      return engine;
    } catch (RuntimeException | Error e) {
      thread.close();
      throw e;
    }
  }

  /**
   * The same with the watchdog on a given loop, which no channel may share.
   *
   * @param watchdogLoop null for a tool that only reads and writes, and so has no values to end
   */
  public static Engine start(Plant plant, Links links, @Nullable Loop watchdogLoop) {
    return start(plant, links, watchdogLoop, Optional.empty());
  }

  public static Engine start(
      Plant plant, Links links, @Nullable Loop watchdogLoop, Optional<FaultArchive> faults) {
    var engine = new Engine(links, watchdogLoop, faults.orElse(null), () -> LeaseTerm.ENDLESS);
    engine.apply(plant);
    return engine;
  }

  @Override
  public List<LiveChannel> channels() {
    return Collections.unmodifiableList(running.channels());
  }

  @Override
  public Optional<LiveDevice> device(String name) {
    return Optional.ofNullable(running.devices().get(name));
  }

  @Override
  public boolean isOnStandby() {
    return !running.term().isActive();
  }

  @Override
  public Watch onReload(Runnable listener) {
    reloadListeners.add(listener);
    return () -> reloadListeners.remove(listener);
  }

  @Override
  public Watch onEvent(Consumer<PlantEvent> listener) {
    eventListeners.add(listener);
    return () -> eventListeners.remove(listener);
  }

  @Override
  public Watch wantCpuEvents() {
    var token = new Object();
    cpuEventWatches.add(token);
    running.channels().forEach(ChannelRunner::supervise);
    return () -> {
      cpuEventWatches.remove(token);
      running.channels().forEach(ChannelRunner::supervise);
    };
  }

  /**
   * Takes up a changed plant. Once this returns, no write goes out by the old one. If it throws,
   * nothing has changed.
   */
  public void apply(Plant plant) {
    apply(plant, () -> {});
  }

  /** The same, with a task that runs once nothing else can fail, and before anything changes. */
  public synchronized void apply(Plant plant, Runnable first) {
    if (stopped) {
      return;
    }
    LeaseTerm term = terms.get();
    boolean sameTerm = term == running.term();
    Map<String, ChannelRunner> before = new HashMap<>();
    running.channels().forEach(runner -> before.put(runner.config().name(), runner));
    List<ChannelRunner> after = new ArrayList<>();
    List<ChannelRunner> added = new ArrayList<>();
    List<Runnable> changes = new ArrayList<>();
    List<Links.Attachment> attached = new ArrayList<>();
    try {
      for (Channel channel : plant.channels()) {
        ChannelRunner runner = before.get(channel.name());
        if (sameTerm
            && runner != null
            && runner.config().fingerprint().equals(channel.fingerprint())) {
          before.remove(channel.name());
        } else {
          Links.Attachment link = links.attach(channel.name(), channel.link());
          attached.add(link);
          runner =
              new ChannelRunner(
                  channel,
                  link,
                  event -> announce(event, term),
                  faults,
                  () -> !cpuEventWatches.isEmpty(),
                  () -> !readOnly,
                  term);
          added.add(runner);
        }
        changes.add(runner.prepare(channel, this::nextPhase, this::withdrawLater));
        after.add(runner);
      }
      first.run();
    } catch (RuntimeException | Error e) {
      attached.forEach(unused -> unused.loop().execute(unused.link()::close));
      throw e;
    }
    applied = plant;
    readOnly = plant.readOnly();
    changes.forEach(Runnable::run);
    before.values().forEach(this::retire);
    // A port, or a gateway's only connection, has to be free before its new channel opens it.
    added.forEach(runner -> runner.open(stopped(old -> mayShareLine(old, runner))));
    publish(after, term);
  }

  /** Makes the channels anew, unless they have been made for the present term. */
  synchronized void followTerm() {
    if (applied != null && terms.get() != running.term()) {
      apply(applied);
    }
  }

  /** Turns the values Bad, from any thread and without waiting for a reload. */
  void withdrawIfOnStandby() {
    Running now = running;
    if (!now.term().isActive()) {
      now.channels().forEach(ChannelRunner::withdrawIfOnStandby);
    }
  }

  /** In nanoseconds. Channels that a reload has replaced count until they have closed. */
  long longestReply() {
    return Stream.concat(running.channels().stream(), stopping.keySet().stream())
        .mapToLong(ChannelRunner::longestReply)
        .max()
        .orElse(0);
  }

  synchronized void afterStop(Runnable task) {
    afterStop = task;
  }

  private void publish(List<ChannelRunner> channels, LeaseTerm term) {
    Map<String, LiveDevice> devices = new HashMap<>();
    channels.forEach(
        channel ->
            channel.devices().forEach(device -> devices.put(device.config().name(), device)));
    running = new Running(List.copyOf(channels), devices, term);
    if (watchdog != null) {
      watchdog.watch(channels);
    }
    channels.forEach(ChannelRunner::supervise);
    reloadListeners.forEach(listener -> tell("reloads", listener));
    withdrawIfOnStandby();
  }

  /** Fails the writes that wait, gives those on the wire a moment, and closes every link. */
  public synchronized CompletableFuture<?> stop() {
    stopped = true;
    if (watchdog != null) {
      watchdog.stop();
    }
    afterStop.run();
    running.channels().forEach(this::retire);
    stopping.keySet().forEach(runner -> runner.closeWithin(GRACE));
    return stopped(any -> true);
  }

  /** Stops, and waits for that. */
  @Override
  public void close() {
    try {
      stop().get(GRACE.toSeconds() + 5, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("Not every link has closed in time");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void announce(PlantEvent event, LeaseTerm term) {
    if (!term.isOver()) {
      eventListeners.forEach(listener -> tell("events", () -> listener.accept(event)));
    }
  }

  /** One listener that fails, as when it cannot start a thread, must not cost the others. */
  private static void tell(String what, Runnable listener) {
    try {
      listener.run();
    } catch (RuntimeException | Error e) {
      LOG.error("A listener to the plant's {} failed", what, e);
    }
  }

  private void withdrawLater(Runnable withdrawal) {
    if (watchdog != null && !stopped) {
      watchdog.afterHandover(withdrawal);
    }
  }

  private void retire(ChannelRunner runner) {
    CompletableFuture<?> closed = runner.stop(this::withdrawLater);
    stopping.put(runner, closed);
    closed.thenRun(() -> stopping.remove(runner));
  }

  private CompletableFuture<?> stopped(Predicate<ChannelRunner> which) {
    return CompletableFuture.allOf(
        stopping.entrySet().stream()
            .filter(entry -> which.test(entry.getKey()))
            .map(Map.Entry::getValue)
            .toArray(CompletableFuture<?>[]::new));
  }

  private static boolean mayShareLine(ChannelRunner one, ChannelRunner other) {
    List<LinkAddress> others = other.config().addresses();
    return one.config().name().equals(other.config().name())
        || one.config().addresses().stream()
            .anyMatch(a -> others.stream().anyMatch(b -> mayBeTheSame(a, b)));
  }

  /** A serial port can have several names, so any two may be the same. */
  private static boolean mayBeTheSame(LinkAddress a, LinkAddress b) {
    return a.kind() == LinkAddress.Kind.SERIAL
        ? b.kind() == a.kind()
        : a.port() == b.port() && a.target().equals(b.target());
  }

  private double nextPhase() {
    phase = (phase + PHASE_STEP) % 1;
    return Math.floor(phase * PHASES) / PHASES;
  }
}
