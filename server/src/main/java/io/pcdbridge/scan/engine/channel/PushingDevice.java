package io.pcdbridge.scan.engine.channel;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Push;
import io.pcdbridge.core.driver.PushingStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.core.link.Sender;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.engine.reading.Watcher;
import io.pcdbridge.scan.engine.request.CellSnapshot;
import io.pcdbridge.scan.engine.writing.PendingResults;
import io.pcdbridge.scan.engine.writing.WritePart;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.Exchange;
import io.pcdbridge.scan.line.ExchangeResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A device that sends without being asked. Its frames become the same snapshots as a poll's
 * replies.
 */
final class PushingDevice extends ChannelDevice {
  private final Loop loop;
  private final Device device;
  private final PushingStation station;
  private final Map<Area, CellSnapshot> latest = new HashMap<>();

  /** What stands for a value that has not come. */
  private Quality absence = Quality.WAITING_FOR_INITIAL_DATA;

  /** The caller from which the last frame came. */
  private @Nullable Peer peer;

  private Loop.Timer staleness = Loop.Timer.NONE;
  private Loop.Timer reminder = Loop.Timer.NONE;
  private long serial;
  private long heardAt;

  PushingDevice(Setup setup) {
    super(setup);
    loop = parts.loop();
    device = setup.config().get();
    station = (PushingStation) device.station();
  }

  @Override
  void serve(List<Watcher> open) {
    watchers.set(open);
    tellWatchers();
  }

  @Override
  public void read(List<Tag> tags, long maxAge, CompletableFuture<List<Sample>> future) {
    future.complete(tags.stream().map(this::sample).toList());
  }

  @Override
  public void write(PendingResults call, List<List<WritePart>> telegrams) {
    call.settleAll(new Result(Quality.NOT_WRITABLE, "the device only sends"));
  }

  @Override
  public void call(PendingResults call, Method method, List<Object> arguments) {
    Result obstacle = obstacle();
    if (obstacle != null) {
      call.settleAll(obstacle);
    } else {
      super.call(call, method, arguments);
    }
  }

  @Override
  public void joinedChannel() {
    if (health.state() == DeviceStatus.State.UNTRIED) {
      expect();
    }
    super.joinedChannel();
  }

  /** Only now are methods refused: a silent device may just be waiting to be sent something. */
  @Override
  public void cutOff(String cause) {
    super.cutOff(cause);
    refuseCommands();
  }

  @Override
  void tryAgain() {
    expect();
  }

  String name() {
    return device.name();
  }

  /** Takes a frame if it is this device's, and says whether it was. */
  boolean take(byte[] frame, @Nullable Peer from) {
    if (isRetired()
        || (from != null && !device.pushRules().mayComeFrom(Sender.of(from.address())))) {
      return false;
    }
    Optional<Push> push = station.receive(frame);
    push.ifPresent(said -> heard(said, from));
    return push.isPresent();
  }

  private Sample sample(Tag tag) {
    Quality missing = missing(tag);
    return missing == null
        ? requireNonNull(latest.get(tag.address().area())).sample(tag)
        : new Sample(null, missing, loop.epochMillis());
  }

  /**
   * Tells each watcher what it is owed. No next scan will do that for one that is new, or that was
   * passed over because of its interval.
   */
  private void tellWatchers() {
    long now = loop.nanoTime();
    watchers.failWhere(this::missing);
    if (!isOverdue()) {
      latest.values().forEach(last -> watchers.deliverAgain(last.offeredAt(now)));
    }
    reminder.cancel();
    watchers.nextOwed(now).ifPresent(wait -> reminder = loop.schedule(wait, this::tellWatchers));
  }

  /** Gives the device its {@code stale-after} from now. */
  private void expect() {
    staleness.cancel();
    Optional<Duration> limit = device.pushRules().staleAfter();
    if (limit.isPresent() && !isRetired()) {
      staleness = loop.schedule(limit.get().toNanos(), () -> wentStale(limit.get()));
    }
  }

  boolean isAt(@Nullable Peer caller) {
    return Objects.equals(peer, caller);
  }

  /** The way by which its frames came is gone. */
  void lose(String cause) {
    if (health.state() == DeviceStatus.State.ONLINE) {
      goOffline(cause);
    }
  }

  @Override
  void wentOffline() {
    super.wentOffline();
    latest.clear();
    absence = Quality.NO_COMMUNICATION;
  }

  /** Why nothing can be sent to it, or null. */
  private @Nullable Result obstacle() {
    if (parts.link().reception().receiveOnly()) {
      return new Result(Quality.NOT_SUPPORTED, "not sent: the channel is `receive-only`");
    }
    return parts.link().address().kind().listens() && (peer == null || !peer.canSend())
        ? new Result(
            Quality.NO_COMMUNICATION,
            "not sent: the device must send a frame first, to show where it is")
        : null;
  }

  /** Sends to where its last frame came from. */
  @Override
  void send(Telegram<?> telegram, BooleanSupplier wanted, Consumer<ExchangeResult> ended) {
    BooleanSupplier possible = () -> obstacle() == null && wanted.getAsBoolean();
    var exchange =
        new Exchange(telegram, false, counterSet, possible, ended.andThen(end -> changed()));
    parts.line().send(exchange.with(name()).asCommand().to(() -> peer));
  }

  @Override
  public void retire() {
    super.retire();
    staleness.cancel();
    reminder.cancel();
    wentOffline();
  }

  private void heard(Push push, @Nullable Peer from) {
    long nanos = loop.nanoTime();
    long epochMillis = loop.epochMillis();
    List<CellSnapshot> snapshots = new ArrayList<>();
    for (Map.Entry<Area, int[]> area : push.areas().entrySet()) {
      var span = new Span(area.getKey(), 0, area.getValue().length);
      snapshots.add(
          new CellSnapshot(span, area.getValue(), false, ++serial, serial, nanos, epochMillis));
    }
    snapshots.forEach(snapshot -> latest.put(snapshot.span().area(), snapshot));
    peer = from;
    heardAt = nanos;
    counterSet.add(CounterSet.Count.FRAMES);

    health.heard(epochMillis, 0);
    expect();
    commands.accept();
    snapshots.forEach(snapshot -> watchers.deliver(snapshot, cache.put(snapshot), 0));
    tellWatchers();
    if (!push.message().isEmpty()) {
      parts.events().tell(PlantEvent.Kind.MESSAGE, device.name(), push.message());
    }
  }

  /** Why the tag has no value, or null if it has one. */
  private @Nullable Quality missing(Tag tag) {
    CellSnapshot last = latest.get(tag.address().area());
    if (last == null) {
      return absence;
    }
    if (isOverdue()) {
      return Quality.NO_COMMUNICATION;
    }
    return last.serves(tag.span()) ? null : Quality.CONFIGURATION_ERROR;
  }

  /** After a stall of the host, the timer for this may not have had its turn yet. */
  private boolean isOverdue() {
    return device
        .pushRules()
        .staleAfter()
        .filter(limit -> loop.nanoTime() - heardAt > limit.toNanos())
        .isPresent();
  }

  private void wentStale(Duration limit) {
    if (!health.isDown()) {
      goOffline("no frame within " + limit.toMillis() + " ms, its `stale-after`");
    }
  }

  private void goOffline(String cause) {
    health.error(cause);
    health.silent();
    wentOffline();
  }
}
