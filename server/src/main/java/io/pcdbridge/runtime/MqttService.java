package io.pcdbridge.runtime;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.mqtt.BrokerPublisher;
import io.pcdbridge.mqtt.DirectForwarder;
import io.pcdbridge.mqtt.PayloadFormat;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.client.BrokerThread;
import io.pcdbridge.mqtt.client.NettyConnector;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.forward.DiskForwarder;
import io.pcdbridge.mqtt.forward.UnusedBuffers;
import io.pcdbridge.mqtt.json.JsonFormat;
import io.pcdbridge.mqtt.json.OtherEntries;
import io.pcdbridge.mqtt.sparkplug.SparkplugFormat;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.RedundancySettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts together the parts of each broker. A reload restarts only those whose keys have changed. In
 * a pair they run only while this server is active.
 */
public final class MqttService implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(MqttService.class);
  private static final long STOP_SECONDS = 10;

  private final LivePlant plant;
  private final AccessControl access;
  private final Brokers brokers;
  private final Problems problems;

  /** A new data-dir needs a restart, which the OPC UA server says. */
  private final Path directory;

  private final List<Running> running = new ArrayList<>();
  private final Pair pair;

  /** A new one needs a restart. */
  private final Optional<String> pairName;

  private final Runnable stopFollowing;
  private volatile OtherEntries otherEntries;
  private List<MqttSettings> wanted = List.of();

  /** The first status of the last time on standby, whose cause says how the lease ended. */
  private volatile PairStatus lastStandby;

  private boolean stopping;

  private record Running(
      MqttSettings settings,
      BrokerThread thread,
      CommandRunner commands,
      BrokerPublisher publisher,
      BooleanSupplier active) {}

  public MqttService(
      Configuration configuration,
      LivePlant plant,
      AccessControl access,
      Brokers brokers,
      Problems problems,
      Pair pair,
      Optional<RedundancySettings> redundancy) {
    this.pair = pair;
    pairName = redundancy.map(RedundancySettings::name);
    lastStandby = pair.status();
    this.plant = plant;
    this.access = access;
    this.brokers = brokers;
    this.problems = problems;
    directory = MqttSettings.directoryOfAll(configuration.server().dataDir());
    otherEntries = new OtherEntries(configuration.mqtt(), configuration.plant());
    apply(configuration);
    stopFollowing = pair.listen(this::follow);
  }

  @Override
  public synchronized List<String> apply(Configuration configuration) {
    if (stopping) {
      return List.of();
    }
    wanted =
        configuration.mqtt().stream()
            .map(each -> each.below(directory))
            .map(each -> pairName.map(each::inPair).orElse(each))
            .toList();
    otherEntries = new OtherEntries(wanted, configuration.plant());
    runWanted();
    UnusedBuffers.report(directory, wanted, problems);
    return List.of();
  }

  /** On a thread of its own, since a broker can take seconds to stop. */
  private void follow(PairStatus status) {
    if (status.role() == PairRole.STANDBY && !status.since().equals(lastStandby.since())) {
      lastStandby = status;
    }
    var thread = new Thread(Unfailing.task("following the role", this::runWanted), "mqtt-role");
    thread.setDaemon(true);
    thread.start();
  }

  private synchronized void runWanted() {
    if (stopping) {
      return;
    }
    stop(
        running.stream()
            .filter(broker -> !wanted.contains(broker.settings) || !broker.active.getAsBoolean())
            .toList());
    if (!pair.isActive()) {
      brokers.replace(wanted.stream().map(this::onStandby).toList());
      return;
    }
    List<Supplier<BrokerStatus>> statuses = new ArrayList<>();
    for (MqttSettings settings : wanted) {
      Running broker =
          running.stream()
              .filter(each -> each.settings.equals(settings))
              .findFirst()
              .orElseGet(() -> start(settings));
      statuses.add(broker.publisher::status);
    }
    brokers.replace(statuses);
  }

  private Supplier<BrokerStatus> onStandby(MqttSettings settings) {
    return () ->
        BrokerStatus.onStandby(
            settings.name(),
            settings.endpoint().url(),
            settings.formatName(),
            pair.status().since());
  }

  /** Before the links close, so that the last words are "offline" and not a silent device. */
  @Override
  public void beforeEngineStops() {
    close();
  }

  @Override
  public synchronized void close() {
    stopping = true;
    stopFollowing.run();
    stop(List.copyOf(running));
  }

  private Running start(MqttSettings settings) {
    var thread = new BrokerThread(settings.name());
    var tags = new PublishedTags(settings.tags(), settings.deadband());
    var commands = new CommandRunner(settings, plant, access, thread, System::nanoTime);
    // A command's age is known only to within the time between two pings.
    Duration pingInterval =
        settings.takesCommands()
            ? settings.commandTimeout().dividedBy(4)
            : settings.endpoint().keepAlive();
    // A connection from before a time on standby is never used again.
    Instant since = pair.status().since();
    BooleanSupplier active =
        pairName.isEmpty()
            ? () -> true
            : () -> pair.isActive() && pair.status().since().equals(since);
    var parts =
        new BrokerPublisher.Parts(
            tags,
            new NettyConnector(settings.endpoint(), pingInterval, thread),
            format(settings, tags, commands),
            settings.bufferBytes() > 0
                ? new DiskForwarder(settings, problems, thread)
                : new DirectForwarder(),
            commands::asked,
            commands::failed,
            active);
    var publisher = new BrokerPublisher(settings, plant, thread.scheduler(), parts);
    var broker = new Running(settings, thread, commands, publisher, active);
    running.add(broker);
    return broker;
  }

  private PayloadFormat format(MqttSettings settings, PublishedTags tags, CommandRunner commands) {
    Clock clock = Clock.systemUTC();
    return settings.format() instanceof MqttSettings.Sparkplug
        ? new SparkplugFormat(settings, tags, commands, clock, System::nanoTime)
        : new JsonFormat(
            settings, tags, commands, topic -> otherEntries.use(topic, settings), clock);
  }

  private boolean leftInOrder() {
    PairStatus now = pair.status();
    boolean isNewer = now.role() == PairRole.STANDBY && !now.since().equals(lastStandby.since());
    Cause cause = (isNewer ? now : lastStandby).cause();
    return cause == Cause.HANDING_OVER || cause == Cause.STOPPING;
  }

  /** Commands end first, so that their results still go out. The brokers then stop side by side. */
  private void stop(List<Running> ending) {
    running.removeAll(ending);
    for (Running broker : ending) {
      if (!broker.active.getAsBoolean() && !leftInOrder()) {
        broker.publisher.abandon();
      }
    }
    ending.forEach(broker -> broker.commands.close());
    CompletableFuture.allOf(
            ending.stream()
                .map(broker -> broker.publisher.stop())
                .toArray(CompletableFuture<?>[]::new))
        .orTimeout(STOP_SECONDS, TimeUnit.SECONDS)
        .exceptionally(
            fault -> {
              LOG.error("an MQTT connection has not stopped in order", fault);
              return null;
            })
        .join();
    ending.forEach(broker -> broker.thread.close());
  }
}
