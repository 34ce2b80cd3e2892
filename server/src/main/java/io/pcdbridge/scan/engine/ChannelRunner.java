package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.engine.channel.ChannelContext;
import io.pcdbridge.scan.engine.channel.ChannelDevice;
import io.pcdbridge.scan.engine.channel.FrameDispatcher;
import io.pcdbridge.scan.engine.channel.InactiveDevice;
import io.pcdbridge.scan.engine.channel.Scheduler;
import io.pcdbridge.scan.engine.health.ChannelHealth;
import io.pcdbridge.scan.engine.health.EventPublisher;
import io.pcdbridge.scan.engine.reading.BackgroundBudget;
import io.pcdbridge.scan.engine.writing.CommandQueue;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.InputFirstLoop;
import io.pcdbridge.scan.line.Line;
import io.pcdbridge.scan.traffic.FaultArchive;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A channel from its opening to its closing, and the devices that it has at the moment. */
final class ChannelRunner implements LiveChannel {
  /** As long as a link may take to open. */
  private static final long LONGEST_WAIT_FOR_LINE = Duration.ofSeconds(10).toNanos();

  private final Loop loop;
  private final Link link;
  private final LoopInbox inbox;
  private final ChannelTraffic traffic;
  private final Line line;
  private final ChannelHealth health;
  private final CommandQueue broadcasts;
  private final Scheduler scheduler;
  private final ChannelContext parts;
  private final BooleanSupplier eventsWanted;
  private final BooleanSupplier mayWrite;
  private final LeaseTerm term;
  private final LinkInput input;
  private final Runnable termChanged;
  private final AtomicInteger waitingCalls = new AtomicInteger();
  private final CompletableFuture<@Nullable Void> closed = new CompletableFuture<>();
  private volatile Channel config;
  private volatile List<DeviceHandle> runners = List.of();
  private volatile long longestReply;

  // The rest belongs to the loop.
  private final Set<ChannelDevice> devices = new LinkedHashSet<>();
  private final Set<ChannelDevice> wantedDevices = new HashSet<>();
  private boolean opened;
  private boolean wanted;
  private boolean wakeUpPosted;
  private boolean stopping;
  private boolean closing;

  ChannelRunner(
      Channel channel,
      Links.Attachment attachment,
      Consumer<PlantEvent> events,
      @Nullable FaultArchive faults,
      BooleanSupplier eventsWanted,
      BooleanSupplier mayWrite,
      LeaseTerm term) {
    this.term = term;
    this.eventsWanted = eventsWanted;
    this.mayWrite = mayWrite;
    config = channel;
    loop = term.canEnd() ? new CheckedLoop(attachment.loop(), this::followTerm) : attachment.loop();
    termChanged = () -> loop.execute(this::work);
    link = attachment.link();
    inbox = new LoopInbox(loop);
    traffic = new ChannelTraffic(channel.name(), loop, faults, term);
    var counterSet = new CounterSet(null);
    var publisher = new EventPublisher(loop, traffic.andThen(events));
    var onLoop = new Links.Attachment(link, loop, attachment.backup());
    line = new Line(channel, onLoop, counterSet, traffic, term::isActive, this::work);
    health = new ChannelHealth(channel, line, counterSet, devices, publisher, this::work);
    broadcasts = new CommandQueue(loop, this::workSoon);
    scheduler = new Scheduler(loop, line, health, broadcasts, devices);
    parts =
        new ChannelContext(
            line,
            channel.link(),
            health,
            scheduler.timetable(),
            new BackgroundBudget(loop),
            counterSet,
            traffic,
            publisher);
    var silences = new InputFirstLoop(loop, link);
    Optional<FrameDispatcher> frames =
        channel
            .protocol()
            .framer()
            .map(framer -> new FrameDispatcher(channel, framer, parts, silences, devices));
    input = new LinkInput(parts, frames, term, this::followTerm);
  }

  @Override
  public Channel config() {
    return config;
  }

  @Override
  public List<LiveDevice> devices() {
    return Collections.unmodifiableList(runners);
  }

  @Override
  public ChannelStatus status() {
    return health.status();
  }

  @Override
  public boolean isOnStandby() {
    return !term.isActive();
  }

  @Override
  public Watch trace(Consumer<Trace> listener) {
    return traffic.watch(listener);
  }

  @Override
  public CompletableFuture<Result> call(Method method, List<Object> arguments, Duration patience) {
    if (!term.isActive()) {
      return CompletableFuture.completedFuture(PendingResults.STANDBY);
    }
    var call = new PendingResults(1, loop.nanoTime(), patience, term::isOver);
    Runnable submit =
        () -> {
          BooleanSupplier allowed = () -> !stopping && mayWrite.getAsBoolean();
          new BroadcastSender(parts, broadcasts, devices, allowed).submit(call, method, arguments);
          work();
        };
    return inbox.submit(call, waitingCalls, submit).thenApply(results -> results.get(0));
  }

  /**
   * Prepares to take the devices of a channel whose own keys are unchanged. Nothing changes until
   * the result is run.
   *
   * @param retired is given each device that goes; see {@link DeviceHandle#retire}
   */
  Runnable prepare(Channel channel, DoubleSupplier phases, Consumer<Runnable> retired) {
    Map<String, DeviceHandle> before = new HashMap<>();
    runners.forEach(runner -> before.put(runner.config().name(), runner));
    List<DeviceHandle> after = new ArrayList<>();
    for (Device device : channel.devices()) {
      DeviceHandle runner = before.get(device.name());
      if (runner != null && runner.config().fingerprint().equals(device.fingerprint())) {
        before.remove(device.name());
      } else {
        double phase = phases.getAsDouble();
        runner = new DeviceHandle(parts, mayWrite, term, device, phase, this::workChanged);
      }
      after.add(runner);
    }
    long longest = term == LeaseTerm.ENDLESS ? 0 : LongestReply.of(channel);
    return () -> {
      // A device that has just been taken away may still owe a reply.
      longestReply = Math.max(longestReply, longest);
      for (int i = 0; i < after.size(); i++) {
        after.get(i).retag(channel.devices().get(i));
      }
      before.values().forEach(runner -> retired.accept(runner.retire()));
      config = channel;
      runners = List.copyOf(after);
      inbox.pass(() -> takeDevices(after, !before.isEmpty()));
    };
  }

  /** Of all the devices that it has had, in nanoseconds. Known only in a server of a pair. */
  long longestReply() {
    return longestReply;
  }

  /** Brings each device's supervision into line with its configuration. */
  void supervise() {
    // Listening for events must not keep a telephone line open.
    boolean mayPoll = config.link().modem().isEmpty();
    inService(runners)
        .forEach(runner -> runner.supervise(() -> mayPoll && eventsWanted.getAsBoolean()));
  }

  /** Opens the link once the channels that had the line before have let go of it. */
  void open(CompletableFuture<?> lineFree) {
    if (!config.enabled() || !term.join(termChanged)) {
      inbox.pass(() -> input.changed(Link.State.IDLE, ""));
      return;
    }
    if (!lineFree.isDone()) {
      inbox.pass(() -> loop.schedule(LONGEST_WAIT_FOR_LINE, this::lineStillTaken));
    }
    lineFree.thenRun(() -> inbox.pass(this::openLink));
  }

  /** Runs the task on the loop, and turns Bad the values that have gone unconfirmed too long. */
  void checkValues(Runnable ran) {
    loop.execute(
        () -> {
          ran.run();
          // Twice the bound for silence, so the timeouts of one dying station turn no other Bad.
          long limit = 4L * config.rules().attempts() * line.longestWait();
          wantedDevices.forEach(device -> device.expireUnconfirmed(limit));
        });
  }

  /** From another thread, when the loop does not run. Says whether that is news. */
  boolean heldUp() {
    if (health.isHeldUp()) {
      return false;
    }
    health.heldUp(true);
    runners.forEach(DeviceHandle::withdraw);
    loop.execute(
        () -> {
          health.heldUp(false);
          devices.forEach(ChannelDevice::resume);
        });
    return true;
  }

  /** From any thread. */
  void withdrawIfOnStandby() {
    runners.forEach(DeviceHandle::withdrawIfOnStandby);
  }

  /** Fails what waits, lets what is on the wire end, and closes the link. */
  CompletableFuture<?> stop(Consumer<Runnable> retired) {
    runners.forEach(runner -> retired.accept(runner.retire()));
    inbox.shut(
        () -> {
          stopping = true;
          work();
        });
    return closed;
  }

  /** After {@link #stop}: waits no longer than this for what is on the wire. */
  void closeWithin(Duration grace) {
    loop.execute(() -> loop.schedule(grace.toNanos(), this::close));
  }

  private void openLink() {
    if (term.isActive()) {
      opened = true;
      health.open(link, input, input::isOpen);
      work();
    }
  }

  /** Comes before each task and all input. Stops at the term's end, and at once after a lapse. */
  private void followTerm() {
    if (closing || !term.isOver()) {
      return;
    }
    if (!stopping) {
      stop(withdrawal -> {});
      stopping = true;
    }
    if (term.hasLapsed()) {
      // First, since TCP would go on repeating a write until it arrives.
      line.discardOutput();
      devices.forEach(ChannelDevice::retire);
      broadcasts.refuse(PendingResults.STANDBY);
      close();
    }
  }

  private void lineStillTaken() {
    if (!opened) {
      input.changed(Link.State.DOWN, "the link that it had before the reload has not closed yet");
    }
  }

  private void takeDevices(List<DeviceHandle> current, boolean someLeft) {
    if (someLeft) {
      // A station's last write under its old settings must end before its first read under the new.
      scheduler.drain();
    }
    devices.clear();
    inService(current).forEach(runner -> devices.add(runner.work()));
    String outage = health.outage();
    devices.forEach(
        device -> {
          if (outage != null) {
            device.cutOff(outage);
          }
          device.joinedChannel();
        });
  }

  private static Stream<DeviceHandle> inService(List<DeviceHandle> handles) {
    return handles.stream().filter(DeviceHandle::isInService);
  }

  private void workChanged(ChannelDevice device) {
    scheduler.consider(device);
    if (device.isWanted()) {
      wantedDevices.add(device);
    } else {
      wantedDevices.remove(device);
    }
    workSoon();
  }

  /** Not at once: the device that calls is in the middle of changing its state. */
  private void workSoon() {
    if (!wakeUpPosted) {
      wakeUpPosted = true;
      loop.execute(
          () -> {
            wakeUpPosted = false;
            work();
          });
    }
  }

  private void work() {
    String outage = health.outage();
    if (stopping) {
      broadcasts.refuse(PendingResults.RETIRED);
      health.stop();
      if (term.isOver() ? line.isFreeForAnotherMaster() : line.isIdle()) {
        close();
      }
      return;
    } else if (!config.enabled()) {
      broadcasts.refuse(InactiveDevice.DISABLED);
    } else if (outage != null) {
      broadcasts.refuse(new Result(Quality.NO_COMMUNICATION, "not sent: " + outage));
    } else {
      broadcasts.accept();
    }
    boolean wantedNow = !wantedDevices.isEmpty() || !broadcasts.isEmpty();
    if (opened && wanted != wantedNow) {
      wanted = wantedNow;
      line.demand(wanted);
    }
    scheduler.run();
  }

  private void close() {
    if (!closing) {
      closing = true;
      long busyFor = line.isFreeForAnotherMaster() ? 0 : longestReply;
      closed.thenRun(() -> term.leave(termChanged, busyFor));
      health.close();
      input.close();
      line.linkChanged(Link.State.DOWN);
      // The loop may end with the link, so the last write must have had its answer.
      line.recallCommands(
          () -> link.close().whenComplete((nothing, failure) -> closed.complete(null)));
    }
  }
}
