package io.pcdbridge.mqtt.sparkplug;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.command.RetainProbe;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.mqtt.sparkplug.NodeTopics.MessageType;
import io.pcdbridge.text.SafeText;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes NCMD and DCMD. They have no reply, so the cause of a failure goes to the log. */
final class IncomingCommands {
  private static final Logger LOG = LoggerFactory.getLogger(IncomingCommands.class);
  private static final int MOST_BYTES = 256 * 1024;
  private static final int MOST_WARNINGS_A_MINUTE = 30;
  private static final int LONGEST_WARNING = 600;

  /** By its own timestamp. Generous, since that comes from the host's clock. */
  private static final Duration OLDEST_COMMAND = Duration.ofMinutes(1);

  private final String broker;
  private final NodeTopics topics;
  private final NodeMetrics metrics;
  private final CommandRunner runner;
  private final Clock clock;
  private final LongSupplier nanoTime;
  private long endOfMinute;
  private int warnings;

  /** Only while connected with MQTT 3.1.1. */
  private @Nullable HeldCommands held;

  IncomingCommands(
      String broker,
      NodeTopics topics,
      NodeMetrics metrics,
      CommandRunner runner,
      Clock clock,
      LongSupplier nanoTime) {
    this.broker = broker;
    this.topics = topics;
    this.metrics = metrics;
    this.runner = runner;
    this.clock = clock;
    this.nanoTime = nanoTime;
    endOfMinute = nanoTime.getAsLong();
  }

  void connected(BrokerConnection opened) {
    if (!opened.isMqtt5()) {
      List<String> filter = List.of(topics.of(MessageType.DCMD, "+"));
      held = new HeldCommands(new RetainProbe(() -> opened.subscribe(filter, 1)), this::submit);
    }
  }

  void tick() {
    if (held != null) {
      held.releaseDue(nanoTime.getAsLong());
    }
  }

  void disconnected() {
    if (held != null) {
      held.refuseAll();
      held = null;
    }
  }

  /** The session is null while the node is not born. */
  void received(IncomingMessage message, @Nullable NodeSession session) {
    String toDevices = topics.of(MessageType.DCMD, "");
    if (message.topic().equals(topics.of(MessageType.NCMD))) {
      toNode(message, session);
    } else if (message.topic().startsWith(toDevices)) {
      String id = message.topic().substring(toDevices.length());
      List<TagCommand> writes = writes(id, parse(message), session != null);
      if (held == null) {
        submit(message, writes);
      } else {
        held.add(message, writes);
      }
    }
  }

  private void toNode(IncomingMessage message, @Nullable NodeSession session) {
    List<Metric> others = new ArrayList<>();
    for (Metric metric : parse(message).getMetricsList()) {
      if (!metric.getName().equals(NodeMessages.REBIRTH)) {
        others.add(metric);
      } else if (session != null && !message.retained() && isTrue(metric)) {
        session.requestRebirth();
      }
    }
    String cause = "the node takes no command but " + NodeMessages.REBIRTH;
    submit(message, MetricWrites.refused(topics.node(), others, cause));
  }

  private static boolean isTrue(Metric metric) {
    return metric.getBooleanValue()
        && !metric.getIsNull()
        && !metric.getIsHistorical()
        && (!metric.hasDatatype() || metric.getDatatype() == DataType.Boolean_VALUE);
  }

  private List<TagCommand> writes(String deviceId, Payload payload, boolean born) {
    List<Metric> sent = payload.getMetricsList();
    DeviceMetrics device = metrics.withId(deviceId);
    if (device == null) {
      return MetricWrites.refused(deviceId, sent, "the node has no such device");
    }
    if (!born) {
      return MetricWrites.refused(device.name(), sent, "the node is not born");
    }
    List<TagCommand> writes = MetricWrites.of(device, sent);
    // A host's MQTT library may keep a command through an outage, and send it afterwards.
    Duration age = Duration.ofMillis(clock.millis()).minusMillis(payload.getTimestamp());
    return payload.getTimestamp() != 0 && age.compareTo(OLDEST_COMMAND) > 0
        ? MetricWrites.allRefused(
            writes,
            "Bad_RequestTimeout",
            "its timestamp is %d s old; the host has queued it, or one of the two clocks is wrong"
                .formatted(age.toSeconds()))
        : writes;
  }

  private Payload parse(IncomingMessage message) {
    if (message.payload().length > MOST_BYTES) {
      warn("a message on %s is ignored: it has over 256 kB".formatted(message.topic()));
      return Payload.getDefaultInstance();
    }
    try {
      return Payload.parseFrom(message.payload());
    } catch (InvalidProtocolBufferException e) {
      warn("a message on %s is ignored: it is no Sparkplug B payload".formatted(message.topic()));
      return Payload.getDefaultInstance();
    }
  }

  private void submit(IncomingMessage message, List<TagCommand> writes) {
    runner.submit(message, writes, outcomes -> logFailures(writes, outcomes));
  }

  private void logFailures(List<TagCommand> writes, List<WriteOutcome> outcomes) {
    for (int i = 0; i < outcomes.size(); i++) {
      WriteOutcome outcome = outcomes.get(i);
      if (!outcome.status().equals("Good")) {
        // The runner knows only tags, and would blame `tags` for an old alias.
        String cause =
            outcome.status().equals(MetricWrites.UNKNOWN)
                ? MetricWrites.NO_SUCH_METRIC
                : outcome.cause();
        warn(
            "the command for %s has failed with %s: %s"
                .formatted(writes.get(i).path(), outcome.status(), cause));
      }
    }
  }

  private void warn(String text) {
    long now = nanoTime.getAsLong();
    if (now - endOfMinute >= 0) {
      endOfMinute = now + Duration.ofMinutes(1).toNanos();
      warnings = 0;
    }
    warnings++;
    if (warnings <= MOST_WARNINGS_A_MINUTE) {
      LOG.warn("mqtt {}: {}", broker, SafeText.line(SafeText.shorten(text, LONGEST_WARNING)));
    } else if (warnings == MOST_WARNINGS_A_MINUTE + 1) {
      LOG.warn("mqtt {}: further commands that fail in this minute are not logged", broker);
    }
  }
}
