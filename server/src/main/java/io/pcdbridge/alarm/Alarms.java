package io.pcdbridge.alarm;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Caller;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.history.History;
import io.pcdbridge.plant.AlarmRule;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.TagSubscription;
import io.pcdbridge.scan.TagUpdate;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.text.Quantities;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The alarms of a running plant. It follows reloads by itself, and may be used from any thread but
 * a channel's. Its lock guards all states, and is never held while a disk is written.
 */
public final class Alarms implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);
  private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
  private static final Duration TAG_CHECKS = Duration.ofMillis(100);
  private static final Duration OUTAGE_CHECKS = Duration.ofSeconds(1);
  private static final Duration DISK_PATIENCE = Duration.ofSeconds(3);
  private static final int MOST_WAITING_SAMPLES = 100_000;

  private final LivePlant plant;
  private final History history;
  private final AuditLog auditLog;
  private final Loop loop;
  private final AlarmSaver saver;
  private final AlarmTable table;
  private final BooleanSupplier active;
  private final List<Consumer<List<Alarm>>> listeners = new CopyOnWriteArrayList<>();
  private final List<Watch> watches = new ArrayList<>();
  private TagAlarms tags;
  private OutageAlarms outages;
  private @Nullable TagSubscription samples;
  private volatile boolean hasTagAlarms;
  private boolean checkingTags;
  private boolean checkingOutages;
  private boolean stopped;
  private boolean setAside;

  /**
   * An alarm at this moment.
   *
   * @param quality the OPC UA status code of what it watches, which may be newer than its event's
   */
  public record Current(Alarm alarm, int quality) {}

  private Alarms(
      LivePlant plant,
      History history,
      AuditLog auditLog,
      AlarmFile file,
      Loop loop,
      Loop disk,
      BooleanSupplier active) {
    this.active = active;
    setAside = !active.getAsBoolean();
    this.plant = plant;
    this.history = history;
    this.auditLog = auditLog;
    this.loop = loop;
    List<Alarm> restored = file.load();
    saver = new AlarmSaver(file, disk, restored);
    table = new AlarmTable(loop, restored);
    tags = new TagAlarms(table);
    outages = new OutageAlarms(plant, table);
  }

  /** Goes on from the states that the file has kept. */
  public static Alarms start(LivePlant plant, History history, AuditLog auditLog, AlarmFile file) {
    return start(plant, history, auditLog, file, () -> true);
  }

  /**
   * The same for a server of a pair. Tell it of each change by {@link #standBy} and {@link
   * #resume}.
   *
   * @param active whether the server is active at this instant
   */
  public static Alarms start(
      LivePlant plant, History history, AuditLog auditLog, AlarmFile file, BooleanSupplier active) {
    var alarms =
        new Alarms(
            plant,
            history,
            auditLog,
            file,
            new OnDemandLoop("alarms"),
            new OnDemandLoop("alarm-file"),
            active);
    alarms.watchPlant();
    return alarms;
  }

  /** The same with a given clock and thread for the alarms, and another for their file. */
  public static Alarms start(
      LivePlant plant, History history, AuditLog auditLog, AlarmFile file, Loop loop, Loop disk) {
    var alarms = new Alarms(plant, history, auditLog, file, loop, disk, () -> true);
    alarms.watchPlant();
    return alarms;
  }

  /** Whether the configuration has alarms of tags or a history, neither of which release 1 had. */
  public boolean isConfigured() {
    return hasTagAlarms || history.source().isPresent();
  }

  /** A standby raises no alarm and lists none. */
  public synchronized boolean standsBy() {
    return setAside || !active.getAsBoolean();
  }

  /** Takes all alarms off the clients' lists, but keeps their states. */
  public synchronized void standBy() {
    if (setAside) {
      return;
    }
    setAside = true;
    closeSamples();
    tell(
        stored().stream()
            .map(alarm -> table.change(alarm).withdraw("is left to the active server").asEvent())
            .toList());
  }

  /** The partner is active, and has raised its own alarms. Ours would be stale from now on. */
  public synchronized void leaveToPartner() {
    standBy();
    long unseen = stored().stream().filter(alarm -> !alarm.acknowledged().on()).count();
    if (unseen > 0) {
      LOG.warn(
          "the partner has taken over, with {} not acknowledged here. It raises those anew whose cause lasts; the others are only in the history",
          Quantities.count(unseen, "alarm"));
    }
    table.clear();
    outages = new OutageAlarms(plant, table);
    outages.configure();
    publish();
  }

  /** Goes on from the states that were kept, as after a restart. */
  public synchronized void resume() {
    if (setAside && !stopped) {
      setAside = false;
      tags = new TagAlarms(table);
      outages = new OutageAlarms(plant, table);
      tell(stored());
      configure();
      outages.catchUp();
      publish();
    }
  }

  /** Empty if the plant has no such alarm. */
  public synchronized Optional<Current> find(AlarmId id) {
    return Optional.ofNullable(finding(id))
        .map(finding -> new Current(table.state(id, finding), finding.quality()));
  }

  /** The alarms that are active or not acknowledged. */
  public synchronized List<Alarm> retained() {
    return standsBy() ? List.of() : stored();
  }

  /** The {@link #retained} alarms, each with the present quality of what it watches. */
  public synchronized List<Current> current() {
    return retained().stream()
        .map(alarm -> find(alarm.id()).orElseGet(() -> new Current(alarm, alarm.quality())))
        .toList();
  }

  /** Hands over the {@link #retained} alarms in order with the listeners' events. Never block. */
  public synchronized void replay(Consumer<List<Alarm>> receiver) {
    receiver.accept(retained());
  }

  /** The listener gets all events in order, several at a time. It must never block. */
  public Watch onEvents(Consumer<List<Alarm>> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /**
   * Gives one outcome for each action, and adds each to the audit log, also if it is refused. This
   * waits until the new states are on the disk, but not for long.
   */
  public List<AlarmOutcome> perform(Caller caller, List<AlarmAction> actions) {
    List<AlarmOutcome> outcomes = new ArrayList<>();
    synchronized (this) {
      for (AlarmAction action : actions) {
        outcomes.add(
            standsBy() && caller.permissions().mayWrite()
                ? AlarmOutcome.STANDBY
                : OperatorActions.perform(table, caller, action, finding(action.alarm())));
      }
      publish();
    }
    auditLog.record(
        caller.user(),
        caller.address(),
        IntStream.range(0, actions.size())
            .mapToObj(i -> actions.get(i).auditLine(outcomes.get(i)))
            .toList());
    if (outcomes.contains(AlarmOutcome.DONE)) {
      awaitDisk(saver.flush());
    }
    return outcomes;
  }

  /** Call it before the engine stops, whose last Bad values are no news about the plant. */
  public synchronized void stopWatching() {
    stopped = true;
    watches.forEach(Watch::close);
    watches.clear();
    closeSamples();
  }

  @Override
  public void close() {
    stopWatching();
    awaitDisk(saver.close());
  }

  private synchronized void watchPlant() {
    // Before the subscription, so that a reloaded rule is known when its first sample comes.
    watches.add(plant.onReload(this::configure));
    watches.add(
        plant.onEvent(
            event -> {
              if (OutageAlarms.concerns(event)) {
                loop.execute(() -> accept(event));
              }
            }));
    configure();
    outages.catchUp();
    publish();
  }

  private synchronized void configure() {
    if (stopped) {
      return;
    }
    tags.configure(plant);
    outages.configure();
    table.all().stream().map(Alarm::id).filter(id -> finding(id) == null).forEach(table::remove);
    hasTagAlarms = !tags.isEmpty();
    if (hasTagAlarms && samples == null && !setAside) {
      samples =
          TagSubscription.matching(
              plant,
              (path, tag) -> tag.details().alarm() != null,
              any -> POLL_INTERVAL,
              Alarms::hasDelay,
              MOST_WAITING_SAMPLES,
              Clock.systemUTC());
    }
    publish();
  }

  private List<Alarm> stored() {
    return table.all().stream().filter(Alarm::retained).toList();
  }

  private void closeSamples() {
    if (samples != null) {
      samples.close();
      samples = null;
    }
  }

  private static boolean hasDelay(Tag tag) {
    AlarmRule rule = tag.details().alarm();
    return rule != null && !rule.delay().isZero();
  }

  private synchronized void accept(PlantEvent event) {
    if (!stopped && !standsBy()) {
      outages.accept(event);
      publish();
    }
  }

  private synchronized void checkTags() {
    checkingTags = false;
    if (!stopped && samples != null) {
      try {
        List<TagUpdate> updates = samples.poll(Integer.MAX_VALUE);
        if (!standsBy()) {
          tags.accept(updates, loop.nanoTime());
        }
      } finally {
        publish();
      }
    }
  }

  private synchronized void checkOutages() {
    checkingOutages = false;
    if (!stopped && !standsBy()) {
      try {
        outages.check();
      } finally {
        publish();
      }
    }
  }

  /** Ends every change: arranges the next checks, and hands out the events. */
  private void publish() {
    if (hasTagAlarms && !checkingTags && !setAside) {
      checkingTags = true;
      loop.execute(() -> loop.schedule(TAG_CHECKS.toNanos(), this::checkTags));
    }
    if (outages.any() && !checkingOutages && !setAside) {
      checkingOutages = true;
      loop.execute(() -> loop.schedule(OUTAGE_CHECKS.toNanos(), this::checkOutages));
    }
    List<Alarm> events = List.copyOf(table.takeEvents());
    List<AlarmId> removed = table.takeRemoved();
    if (!events.isEmpty() || !removed.isEmpty()) {
      saver.save(events, removed);
    }
    if (table.takeAcknowledgementSpent()) {
      // After a crash, the acknowledgement in the file would count for an alarm nobody has seen.
      saver.hurry();
    }
    if (!setAside) {
      events.forEach(alarm -> history.record(AlarmEvents.toEvent(alarm)));
      tell(events);
    }
  }

  private void tell(List<Alarm> events) {
    if (!events.isEmpty()) {
      for (Consumer<List<Alarm>> listener : listeners) {
        try {
          listener.accept(events);
        } catch (RuntimeException | OutOfMemoryError e) {
          // As when it cannot start a thread. That must not cost the others.
          LOG.error("a listener to the alarms failed", e);
        }
      }
    }
  }

  private @Nullable Finding finding(AlarmId id) {
    return id.source() == AlarmId.Source.TAG ? tags.finding(id) : outages.finding(id);
  }

  /** Operators must be able to work while the disk fails, so this gives up. */
  private static void awaitDisk(CompletableFuture<?> written) {
    try {
      written.get(DISK_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      LOG.warn("the disk is slow: the alarms' states are not saved yet");
    } catch (ExecutionException e) {
      LOG.error("the alarms' states could not be saved", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
