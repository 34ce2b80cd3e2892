package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.mqtt.PayloadFormat;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.sparkplug.NodeTopics.MessageType;
import io.pcdbridge.settings.MqttSettings;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The edge node: when it is born and when it dies. Its devices are Sparkplug's devices. */
public final class SparkplugFormat implements PayloadFormat {
  private final MqttSettings settings;
  private final PublishedTags tags;
  private final Clock clock;
  private final LongSupplier nanoTime;
  private final NodeTopics topics;
  private final NodeMetrics metrics;
  private final IncomingCommands commands;
  private final BdSeqFile bdSeqs;
  private final @Nullable PrimaryHost host;
  private int bdSeq;
  private @Nullable BrokerConnection connection;
  private boolean subscribed;

  /** Null unless the node is born. */
  private @Nullable NodeSession session;

  public SparkplugFormat(
      MqttSettings settings,
      PublishedTags tags,
      CommandRunner runner,
      Clock clock,
      LongSupplier nanoTime) {
    var keys = (MqttSettings.Sparkplug) settings.format();
    this.settings = settings;
    this.tags = tags;
    this.clock = clock;
    this.nanoTime = nanoTime;
    topics = new NodeTopics(keys.group(), keys.node());
    metrics = new NodeMetrics(keys);
    metrics.follow(tags);
    commands = new IncomingCommands(settings.name(), topics, metrics, runner, clock, nanoTime);
    bdSeqs = new BdSeqFile(settings.directory().resolve("bdseq"));
    host = keys.primaryHost().map(PrimaryHost::new).orElse(null);
  }

  @Override
  public OutgoingMessage will() {
    bdSeq = bdSeqs.next();
    return NodeMessages.death(topics, bdSeq);
  }

  @Override
  public void connected(BrokerConnection opened) {
    connection = opened;
    commands.connected(opened);
    List<String> filters = new ArrayList<>(List.of(topics.of(MessageType.NCMD)));
    if (settings.takesCommands()) {
      filters.add(topics.of(MessageType.DCMD, "+"));
    }
    if (host != null) {
      filters.add(host.topic());
    }
    opened.subscribe(filters, 1).whenComplete((done, refusal) -> subscribed(opened, refusal));
  }

  @Override
  public boolean isReady() {
    return session != null;
  }

  @Override
  public String waitsFor() {
    return subscribed && host != null && !host.isOnline() ? host.absence() : "";
  }

  @Override
  public boolean hasBirths() {
    return true;
  }

  @Override
  public void live(List<ValueChange> changes) {
    if (session != null) {
      session.live(changes);
    }
  }

  @Override
  public void historical(List<ValueChange> changes) {
    if (session != null) {
      session.historical(changes.stream().filter(this::accepts).toList());
    }
  }

  @Override
  public boolean accepts(ValueChange old) {
    DeviceMetrics device = metrics.device(old.path().device());
    if (device == null || (session != null && session.isTooLarge(device))) {
      return false;
    }
    TagMetric metric = device.ofTag(old.path().name());
    return metric != null && metric.fits(old);
  }

  @Override
  public void received(IncomingMessage message) {
    if (host != null && message.topic().equals(host.topic())) {
      host.received(message.payload());
      if (session != null && !host.isOnline()) {
        die(host.absence());
      }
      startIfDue();
    } else {
      commands.received(message, session);
    }
  }

  @Override
  public void tagsChanged() {
    metrics.follow(tags);
    if (session != null) {
      session.followReload();
    }
  }

  @Override
  public void tick() {
    commands.tick();
    if (session != null) {
      session.tick();
    }
  }

  @Override
  public void stopping() {
    die("the server is stopping");
  }

  @Override
  public void disconnected() {
    connection = null;
    subscribed = false;
    session = null;
    commands.disconnected();
    if (host != null) {
      host.disconnected();
    }
  }

  private void subscribed(BrokerConnection opened, @Nullable Throwable refusal) {
    if (!opened.equals(connection)) {
      return;
    }
    if (refusal == null) {
      subscribed = true;
      startIfDue();
    } else {
      die("a Sparkplug edge node must subscribe to its commands: " + refusal.getMessage());
    }
  }

  private void startIfDue() {
    if (connection != null && subscribed && session == null && (host == null || host.isOnline())) {
      var messages = new NodeMessages(connection, topics, bdSeq, clock);
      session = new NodeSession(settings, metrics, messages, clock, nanoTime);
      session.births();
    }
  }

  /** The specification asks for an NDEATH of our own, and with MQTT 5 for the will as well. */
  private void die(String reason) {
    BrokerConnection ending = connection;
    disconnected();
    if (ending != null) {
      ending.publish(NodeMessages.death(topics, bdSeq));
      ending.closeWithWill(reason);
    }
  }
}
