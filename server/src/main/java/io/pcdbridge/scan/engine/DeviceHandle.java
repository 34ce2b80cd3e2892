package io.pcdbridge.scan.engine;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.BadTags;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.SupervisionStatus;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.Write;
import io.pcdbridge.scan.engine.channel.ChannelContext;
import io.pcdbridge.scan.engine.channel.ChannelDevice;
import io.pcdbridge.scan.engine.channel.InactiveDevice;
import io.pcdbridge.scan.engine.health.ChannelHealth;
import io.pcdbridge.scan.engine.reading.ProgramState;
import io.pcdbridge.scan.engine.reading.Watcher;
import io.pcdbridge.scan.engine.supervision.SupervisedDevice;
import io.pcdbridge.scan.engine.supervision.Supervisor;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.engine.writing.WritePart;
import io.pcdbridge.scan.line.TrafficTap;
import io.pcdbridge.scan.traffic.FaultKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** A device as other threads see it. It hands each request to the channel's loop. */
final class DeviceHandle implements SupervisedDevice {
  /**
   * Clients subscribe to many tags at once. They are gathered for so long, then planned together.
   */
  private static final long GATHERING = Duration.ofMillis(5).toNanos();

  private static final Duration LONGEST = Duration.ofDays(365);
  private static final Set<Quality> FAILED_ON_LINE =
      Set.of(Quality.TIMEOUT, Quality.DEVICE_FAILURE, Quality.NO_COMMUNICATION);

  private final Loop loop;
  private final TrafficTap traffic;
  private final ChannelHealth channel;
  private final BooleanSupplier mayWrite;
  private final LeaseTerm term;
  private final LoopInbox inbox;
  private final ChannelDevice work;
  private final ProgramState program;
  private final Supervisor supervisor;
  private final Queue<Watcher> newWatchers = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean gathering = new AtomicBoolean();
  private final Map<Watcher.Kind, Watcher.Group> groups = new EnumMap<>(Watcher.Kind.class);
  private final Set<Runnable> readFailures = ConcurrentHashMap.newKeySet();
  private final AtomicInteger waitingReads = new AtomicInteger();
  private final AtomicInteger waitingWrites = new AtomicInteger();
  private final WatchedTags watchedTags = new WatchedTags();
  private volatile Device config;
  private volatile boolean retired;

  DeviceHandle(
      ChannelContext parts,
      BooleanSupplier mayWrite,
      LeaseTerm term,
      Device config,
      double phase,
      Consumer<ChannelDevice> onChange) {
    this.loop = parts.loop();
    this.config = config;
    this.mayWrite = mayWrite;
    this.term = term;
    channel = parts.health();
    traffic = parts.traffic();
    inbox = new LoopInbox(loop);
    BooleanSupplier inService = () -> !retired && mayWrite.getAsBoolean() && term.isActive();
    var setup = new ChannelDevice.Setup(parts, this::config, inService, phase, onChange);
    boolean standsBy = config.enabled() && term.isStandby();
    work = standsBy ? InactiveDevice.onStandby(setup) : ChannelDevice.at(setup);
    // Not at once: the state changes while a reply is being handed to the watchers.
    program = new ProgramState(() -> loop.execute(work::republish));
    supervisor = new Supervisor(this, loop, parts.events(), program);
    BooleanSupplier muted = () -> retired || channel.isHeldUp() || term.isOver();
    for (Watcher.Kind kind : Watcher.Kind.values()) {
      groups.put(kind, new Watcher.Group(kind, program, muted, this::watchersChanged));
    }
  }

  @Override
  public Device config() {
    return config;
  }

  @Override
  public DeviceStatus status() {
    if (config.enabled() && !term.isActive()) {
      return work.status().onStandby();
    }
    return channel.isHeldUp() ? work.status().cutOff(ChannelHealth.HELD_UP) : work.status();
  }

  @Override
  public BadTags badTags() {
    return WatchedTags.bad(term.isActive() ? work.watchers() : List.of());
  }

  @Override
  public Map<String, Quality> polledQualities() {
    return WatchedTags.qualities(term.isActive() ? work.watchers() : List.of());
  }

  @Override
  public int polledTags() {
    return term.isActive() ? watchedTags.count(work.watchers(), config) : 0;
  }

  @Override
  public SupervisionStatus supervision() {
    return supervisor.status();
  }

  @Override
  public void rearmHeartbeat() {
    supervisor.rearm();
  }

  @Override
  public Watch watch(Tag tag, Duration interval, Consumer<Sample> listener) {
    return watch(Watcher.Kind.CLIENT, tag, interval, listener);
  }

  @Override
  public Watch watchEverySample(Tag tag, Duration interval, Consumer<Sample> listener) {
    return watch(Watcher.Kind.EVERY_SAMPLE, tag, interval, listener);
  }

  @Override
  public Watch watchInBackground(Tag tag, Duration interval, Consumer<Sample> listener) {
    return watch(Watcher.Kind.BACKGROUND, tag, interval, listener);
  }

  @Override
  public Watch watchOnLoop(Tag tag, Duration interval, Consumer<Sample> listener) {
    return watch(Watcher.Kind.SUPERVISION, tag, interval, listener);
  }

  @Override
  public CompletableFuture<List<Sample>> read(List<Tag> tags, Duration maxAge) {
    List<Tag> readable = tags.stream().filter(tag -> tag.details().readable()).toList();
    if (readable.size() == tags.size()) {
      return fetch(tags, maxAge);
    }
    CompletableFuture<List<Sample>> fetched =
        readable.isEmpty() ? CompletableFuture.completedFuture(List.of()) : fetch(readable, maxAge);
    return fetched.thenApply(
        samples -> {
          List<Sample> all = new ArrayList<>(tags.size());
          int next = 0;
          for (Tag tag : tags) {
            all.add(tag.details().readable() ? samples.get(next++) : notReadable());
          }
          return all;
        });
  }

  private Sample notReadable() {
    return new Sample(null, Quality.NOT_READABLE, loop.epochMillis());
  }

  private CompletableFuture<List<Sample>> fetch(List<Tag> tags, Duration maxAge) {
    var future = new CompletableFuture<List<Sample>>();
    Consumer<Quality> fail = quality -> future.complete(failed(tags, quality));
    Runnable failure = () -> fail.accept(Quality.NO_COMMUNICATION);
    readFailures.add(failure);
    future.thenRun(() -> readFailures.remove(failure));
    if (!LoopInbox.admit(waitingReads, future)) {
      fail.accept(Quality.TOO_MANY_OPERATIONS);
    } else if (channel.isHeldUp()
        || term.isOver()
        || !inbox.pass(() -> work.read(tags, nanos(maxAge), future))) {
      failure.run();
    }
    return future.thenApply(
        samples ->
            term.isOver()
                ? failed(tags, Quality.NO_COMMUNICATION)
                : IntStream.range(0, tags.size())
                    .mapToObj(i -> program.judge(tags.get(i), samples.get(i)))
                    .toList());
  }

  private List<Sample> failed(List<Tag> tags, Quality quality) {
    return Collections.nCopies(tags.size(), new Sample(null, quality, loop.epochMillis()));
  }

  @Override
  public CompletableFuture<List<Result>> write(List<Write> writes, Supplier<Duration> timeLeft) {
    if (!term.isActive()) {
      return CompletableFuture.completedFuture(
          Collections.nCopies(writes.size(), PendingResults.STANDBY));
    }
    // Our clock is read first, so a pause between the two can only shorten the time.
    long now = loop.nanoTime();
    var call = new PendingResults(writes.size(), now, timeLeft.get(), term::isOver);
    List<List<WritePart>> telegrams = WritePart.group(writes, config, call);
    Runnable begin =
        () -> {
          // From here on only the loop settles the call.
          call.future().thenAccept(results -> showFailure(writes, results));
          work.write(call, telegrams);
        };
    return telegrams.isEmpty() ? call.future() : submit(call, begin);
  }

  @Override
  public CompletableFuture<Result> call(Method method, List<Object> arguments, Duration patience) {
    if (!term.isActive()) {
      return CompletableFuture.completedFuture(PendingResults.STANDBY);
    }
    var call = new PendingResults(1, loop.nanoTime(), patience, term::isOver);
    return submit(call, () -> work.call(call, method, arguments))
        .thenApply(results -> results.get(0));
  }

  ChannelDevice work() {
    return work;
  }

  /** Whether it is ever sent a telegram. */
  boolean isInService() {
    return config.enabled() && !term.isStandby();
  }

  void supervise(BooleanSupplier eventsWanted) {
    inbox.pass(() -> supervisor.follow(eventsWanted.getAsBoolean(), mayWrite.getAsBoolean()));
  }

  /** Takes a configuration that differs in its tags alone. */
  void retag(Device device) {
    config = device;
    if (device.tags().values().stream().anyMatch(tag -> !tag.details().readable())) {
      // A poll may span a tag that has just become write-only.
      watchersChanged();
    }
  }

  /** From any thread, while the loop is held up: turns the values Bad, and ends the Reads. */
  void withdraw() {
    withdraw(work.watchers());
  }

  /**
   * The same on standby, also for watchers that are new: their clients may still hold the values of
   * a device that this one has replaced.
   */
  void withdrawIfOnStandby() {
    if (config.enabled() && !term.isActive()) {
      long now = loop.epochMillis();
      newWatchers.forEach(watcher -> watcher.standBy(now));
      work.watchers().forEach(watcher -> watcher.standBy(now));
      readFailures.forEach(Runnable::run);
    }
  }

  /**
   * From now on no write goes out. One that is on the wire may still be acknowledged.
   *
   * @return turns Bad the values of those who have not closed their watch by then
   */
  Runnable retire() {
    retired = true;
    withdrawIfOnStandby();
    List<Watcher> last = work.watchers();
    inbox.shut(
        () -> {
          supervisor.stop();
          work.retire();
        });
    return () -> withdraw(last);
  }

  private void withdraw(List<Watcher> watchers) {
    long now = loop.epochMillis();
    watchers.forEach(watcher -> watcher.withdraw(now));
    readFailures.forEach(Runnable::run);
  }

  private CompletableFuture<List<Result>> submit(PendingResults call, Runnable task) {
    if (channel.isHeldUp()) {
      call.settleAll(new Result(Quality.NO_COMMUNICATION, "not sent: " + ChannelHealth.HELD_UP));
      return call.future();
    }
    return inbox.submit(call, waitingWrites, task);
  }

  /** Shows the first write that failed on the line. A value that does not fit never got there. */
  private void showFailure(List<Write> writes, List<Result> results) {
    for (int i = 0; i < results.size(); i++) {
      Result result = results.get(i);
      if (FAILED_ON_LINE.contains(result.quality())) {
        String cause = writes.get(i).tag().name() + ": " + result.cause();
        traffic.fault(FaultKind.FAILED_WRITE, config.name(), cause);
        return;
      }
    }
  }

  private Watch watch(Watcher.Kind kind, Tag tag, Duration interval, Consumer<Sample> listener) {
    if (!tag.details().readable()) {
      return watchUnreadable(listener);
    }
    long nanos = Math.max(nanos(interval), tag.details().minInterval().toNanos());
    var watcher = new Watcher(tag, nanos, listener, requireNonNull(groups.get(kind)));
    newWatchers.add(watcher);
    watchersChanged();
    return watcher;
  }

  /** Its one sample comes from the loop like any other, and the polls never hear of it. */
  private Watch watchUnreadable(Consumer<Sample> listener) {
    var closed = new AtomicBoolean();
    inbox.pass(
        () -> {
          if (!closed.get()) {
            listener.accept(notReadable());
          }
        });
    return () -> closed.set(true);
  }

  private void watchersChanged() {
    if (gathering.compareAndSet(false, true)) {
      inbox.pass(() -> loop.schedule(GATHERING, this::plan));
    }
  }

  private void plan() {
    gathering.set(false);
    List<Watcher> added = new ArrayList<>();
    for (Watcher watcher = newWatchers.poll(); watcher != null; watcher = newWatchers.poll()) {
      added.add(watcher);
    }
    work.watch(added);
  }

  private static long nanos(Duration time) {
    return time.isNegative() ? 0 : (time.compareTo(LONGEST) > 0 ? LONGEST : time).toNanos();
  }
}
