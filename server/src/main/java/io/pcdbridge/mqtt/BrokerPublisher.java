package io.pcdbridge.mqtt;

import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.host.BrokerStatus.State;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.TagSubscription;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.settings.MqttSettings;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves the changes of one broker's tags from the plant, through the deadband, to its {@link
 * Forwarder}. All of that runs on the broker's thread, so a channel never waits for it.
 */
public final class BrokerPublisher {
  static final int BATCH = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(BrokerPublisher.class);
  private static final long TICK_MILLIS = 50;
  private static final int MOST_UPDATES = 250_000;

  /** After so many, the socket gets its turn. */
  private static final int BATCHES_IN_A_STEP = 50;

  /** How long the first connect waits for first values, and updates wait for a busy broker. */
  private static final long PATIENCE = Duration.ofSeconds(2).toNanos();

  private static final long LONGEST_START = Duration.ofSeconds(5).toNanos();

  private final MqttSettings settings;
  private final LivePlant plant;
  private final ScheduledExecutorService thread;
  private final Parts parts;
  private final BrokerSession session;
  private final AtomicBoolean reloaded = new AtomicBoolean();
  private final Watch reloads;
  private final TagSubscription subscription;
  private final Future<?> ticks;
  private final long startedAt = System.nanoTime();

  /** The changes before the first connection; null after it. Most are first values. */
  private @Nullable List<ValueChange> early = new ArrayList<>();

  /** The early changes, on their way to the forwarder as there is room. */
  private final Queue<List<ValueChange>> firstBatches = new ArrayDeque<>();

  private @Nullable ConnectedSink sink;
  private long emptiedAt = startedAt;
  private boolean stopped;
  private boolean faultLogged;
  private volatile BrokerStatus status;

  /**
   * What the publisher works with. The two counts are those of the commands.
   *
   * @param active false from the instant at which a server of a pair stands by
   */
  public record Parts(
      PublishedTags tags,
      BrokerConnector connector,
      PayloadFormat format,
      Forwarder forwarder,
      LongSupplier commands,
      LongSupplier failedCommands,
      BooleanSupplier active) {}

  /** Starts polling the tags. From now on, only the broker's thread may use the parts. */
  public BrokerPublisher(
      MqttSettings settings, LivePlant plant, ScheduledExecutorService thread, Parts parts) {
    this.settings = settings;
    this.plant = plant;
    this.thread = thread;
    this.parts = parts;
    session =
        new BrokerSession(
            settings, parts.connector, parts.format, () -> guarded(this::step), parts.active);
    // Before the subscription's own listener, so that we know of a new tag before its first update.
    reloads = plant.onReload(() -> reloaded.set(true));
    followPlant();
    parts.format.tagsChanged();
    subscription =
        TagSubscription.matching(
            plant,
            (path, tag) -> tag.details().readable() && settings.tags().includes(path),
            settings.interval(),
            MOST_UPDATES,
            Clock.systemUTC());
    status = currentStatus();
    ticks =
        thread.scheduleWithFixedDelay(
            () -> guarded(this::tick), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** From any thread. */
  public BrokerStatus status() {
    return status;
  }

  /** Cuts the connection, so that {@link #stop} only stores what is left. From any thread. */
  public void abandon() {
    thread.execute(
        () -> {
          session.abandon();
          goOffline();
        });
  }

  /** Sends or stores what is left, and says goodbye. From any thread, once. */
  public CompletableFuture<Void> stop() {
    ticks.cancel(false);
    reloads.close();
    subscription.close();
    return CompletableFuture.supplyAsync(this::sayGoodbye, thread)
        .thenCompose(confirmed -> confirmed)
        .handleAsync(
            (confirmed, fault) -> {
              if (fault != null) {
                LOG.error("mqtt {}: an internal fault at the stop", settings.name(), fault);
              } else if (confirmed) {
                parts.forwarder.stopping();
              }
              goOffline();
              parts.forwarder.close();
              return null;
            },
            thread);
  }

  /** Completes when the connection has ended, with whether the broker had confirmed all. */
  private CompletableFuture<Boolean> sayGoodbye() {
    endStart(false);
    while (takeUpdates()) {
      // The subscription is closed, so this ends.
    }
    stopped = true;
    BrokerConnection connection = session.ready();
    CompletableFuture<Boolean> confirmed =
        connection == null
            ? CompletableFuture.completedFuture(false)
            : connection.confirm().handle((done, fault) -> fault == null);
    return session.stop().thenCompose(ended -> confirmed);
  }

  private void tick() {
    long now = System.nanoTime();
    step();
    if (early == null || parts.tags.unread() == 0 || now - startedAt > PATIENCE) {
      session.connectIfDue(now);
    }
    session.tick();
    status = currentStatus();
  }

  /** Live changes get the room first, then present values, then the backlog. */
  private void step() {
    long now = System.nanoTime();
    followReload();
    followConnection(now);
    for (int i = 0; i < BATCHES_IN_A_STEP; i++) {
      boolean wait = sink != null && !sink.hasRoom() && now - emptiedAt < PATIENCE;
      if (wait) {
        break;
      }
      if (!takeUpdates()) {
        emptiedAt = now;
        break;
      }
    }
    if (sink != null) {
      sink.sendDue(now);
    }
    parts.forwarder.work();
  }

  /** Returns whether more may be waiting. */
  private boolean takeUpdates() {
    if (!firstBatches.isEmpty()) {
      parts.forwarder.add(firstBatches.remove());
      return true;
    }
    List<TagUpdate> updates = subscription.poll(BATCH);
    followReload();
    List<ValueChange> changes = early != null ? early : new ArrayList<>(updates.size());
    // The Bad values of standing by tell nothing about the plant.
    boolean standsBy = !parts.active.getAsBoolean();
    for (TagUpdate update : updates) {
      ValueChange change =
          standsBy && update.sample().value() == null ? null : parts.tags.accept(update);
      if (change != null) {
        changes.add(change);
      }
    }
    if (early == null && !changes.isEmpty()) {
      parts.forwarder.add(changes);
    }
    return updates.size() == BATCH;
  }

  private void followReload() {
    if (reloaded.getAndSet(false) && followPlant()) {
      parts.format.tagsChanged();
      followConnection(System.nanoTime());
    }
  }

  private boolean followPlant() {
    return parts.tags.follow(
        plant.channels().stream()
            .flatMap(channel -> channel.devices().stream())
            .map(LiveDevice::config)
            .toList(),
        System.currentTimeMillis());
  }

  private void followConnection(long now) {
    BrokerConnection ready = session.ready();
    if (ready != null || session.state() == State.OFFLINE || now - startedAt > LONGEST_START) {
      endStart(ready != null);
    }
    if (ready == null) {
      goOffline();
    } else if (sink == null) {
      sink = new ConnectedSink(ready, parts.format, parts.tags);
      parts.forwarder.online(sink);
    }
  }

  /** Births have sent the present values, which must not come as historical too. */
  private void endStart(boolean connected) {
    List<ValueChange> changes = early;
    early = null;
    if (changes == null) {
      return;
    }
    boolean born = connected && parts.format.hasBirths();
    if (born) {
      changes.removeIf(parts.tags::isPresent);
    }
    for (int from = 0; from < changes.size(); from += BATCH) {
      firstBatches.add(List.copyOf(changes.subList(from, Math.min(changes.size(), from + BATCH))));
    }
    // What is older than a birth must be backlog, and never live.
    while (born && !firstBatches.isEmpty()) {
      parts.forwarder.add(firstBatches.remove());
    }
  }

  private void goOffline() {
    if (sink != null) {
      sink = null;
      parts.forwarder.offline();
    }
  }

  private void guarded(Runnable work) {
    try {
      if (!stopped && parts.active.getAsBoolean()) {
        work.run();
      }
    } catch (RuntimeException e) {
      if (!faultLogged) {
        faultLogged = true;
        LOG.error("mqtt {}: an internal fault", settings.name(), e);
      }
      session.restart("an internal fault; see the log");
    }
  }

  private BrokerStatus currentStatus() {
    return new BrokerStatus(
        settings.name(),
        settings.endpoint().url(),
        settings.formatName(),
        session.state(),
        session.since(),
        session.lastError(),
        parts.tags.all().size(),
        session.connections(),
        session.published(),
        session.refusedMessages(),
        parts.forwarder.lost() + subscription.lost(),
        parts.forwarder.backlog(),
        parts.forwarder.backlogBytes(),
        parts.commands.getAsLong(),
        parts.failedCommands.getAsLong());
  }
}
