package io.pcdbridge.runtime;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.config.Configuration;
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
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.MqttSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts together the parts of each broker. A reload restarts only those whose keys have changed. */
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
  private volatile OtherEntries otherEntries;
  private boolean stopping;

  private record Running(
      MqttSettings settings,
      BrokerThread thread,
      CommandRunner commands,
      BrokerPublisher publisher) {}

  public MqttService(
      Configuration configuration,
      LivePlant plant,
      AccessControl access,
      Brokers brokers,
      Problems problems) {
    this.plant = plant;
    this.access = access;
    this.brokers = brokers;
    this.problems = problems;
    directory = MqttSettings.directoryOfAll(configuration.server().dataDir());
    otherEntries = new OtherEntries(configuration.mqtt(), configuration.plant());
    apply(configuration);
  }

  @Override
  public synchronized List<String> apply(Configuration configuration) {
    if (stopping) {
      return List.of();
    }
    List<MqttSettings> wanted =
        configuration.mqtt().stream().map(each -> each.below(directory)).toList();
    otherEntries = new OtherEntries(wanted, configuration.plant());
    stop(running.stream().filter(broker -> !wanted.contains(broker.settings)).toList());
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
    UnusedBuffers.report(directory, wanted, problems);
    return List.of();
  }

  /** Before the links close, so that the last words are "offline" and not a silent device. */
  @Override
  public void beforeEngineStops() {
    close();
  }

  @Override
  public synchronized void close() {
    stopping = true;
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
    var parts =
        new BrokerPublisher.Parts(
            tags,
            new NettyConnector(settings.endpoint(), pingInterval, thread),
            format(settings, tags, commands),
            settings.bufferBytes() > 0
                ? new DiskForwarder(settings, problems, thread)
                : new DirectForwarder(),
            commands::asked,
            commands::failed);
    var publisher = new BrokerPublisher(settings, plant, thread.scheduler(), parts);
    var broker = new Running(settings, thread, commands, publisher);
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

  /** Commands end first, so that their results still go out. The brokers then stop side by side. */
  private void stop(List<Running> ending) {
    running.removeAll(ending);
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
