package io.pcdbridge.mqtt.sparkplug;

import com.google.protobuf.CodedOutputStream;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.mqtt.sparkplug.NodeTopics.MessageType;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.tahu.protobuf.SparkplugBProto.DataType;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/** Numbers and publishes the messages of one connection. */
final class NodeMessages {
  static final String REBIRTH = "Node Control/Rebirth";

  /** Half of the lowest limit among the usual brokers. */
  static final int MOST_DATA_BYTES = 64 * 1024;

  /** Room for a payload's timestamp and seq. */
  private static final int HEADER_BYTES = 16;

  private final BrokerConnection connection;
  private final NodeTopics topics;
  private final int bdSeq;
  private final Clock clock;
  private int seq;

  NodeMessages(BrokerConnection connection, NodeTopics topics, int bdSeq, Clock clock) {
    this.connection = connection;
    this.topics = topics;
    this.bdSeq = bdSeq;
    this.clock = clock;
  }

  /** Without a time, since a will is made long before it is sent. */
  static OutgoingMessage death(NodeTopics topics, int bdSeq) {
    byte[] payload = Payload.newBuilder().addMetrics(bdSeqMetric(bdSeq)).build().toByteArray();
    return new OutgoingMessage(topics.of(MessageType.NDEATH), payload, 1, false);
  }

  void nodeBirth() {
    long now = clock.millis();
    Metric.Builder rebirth =
        Metric.newBuilder()
            .setName(REBIRTH)
            .setDatatype(DataType.Boolean_VALUE)
            .setBooleanValue(false);
    seq = 0;
    publish(
        topics.of(MessageType.NBIRTH),
        List.of(bdSeqMetric(bdSeq).setTimestamp(now).build(), rebirth.setTimestamp(now).build()));
  }

  /** A birth cannot be split. False if it is too large for the broker. */
  boolean deviceBirth(String deviceId, List<Metric> metrics) {
    return publish(topics.of(MessageType.DBIRTH, deviceId), metrics);
  }

  void deviceDeath(String deviceId) {
    publish(topics.of(MessageType.DDEATH, deviceId), List.of());
  }

  /** In as many messages as their size needs. */
  void deviceData(String deviceId, List<Metric> metrics) {
    String topic = topics.of(MessageType.DDATA, deviceId);
    int room = Math.min(MOST_DATA_BYTES, roomBeside(topic)) - HEADER_BYTES;
    int first = 0;
    int bytes = 0;
    for (int i = 0; i < metrics.size(); i++) {
      int size = CodedOutputStream.computeMessageSize(Payload.METRICS_FIELD_NUMBER, metrics.get(i));
      if (i > first && bytes + size > room) {
        publish(topic, metrics.subList(first, i));
        first = i;
        bytes = 0;
      }
      bytes += size;
    }
    if (first < metrics.size()) {
      publish(topic, metrics.subList(first, metrics.size()));
    }
  }

  /** Completes when the broker has all messages so far. */
  CompletableFuture<?> confirm() {
    return connection.confirm();
  }

  private boolean publish(String topic, List<Metric> metrics) {
    byte[] payload =
        Payload.newBuilder()
            .setTimestamp(clock.millis())
            .addAllMetrics(metrics)
            .setSeq(seq)
            .build()
            .toByteArray();
    connection.publish(new OutgoingMessage(topic, payload, 0, false));
    // The connection drops and reports one that is too large. A gap would make hosts ask for a
    // rebirth, again and again.
    boolean fits = payload.length <= roomBeside(topic);
    if (fits) {
      seq = (seq + 1) % 256;
    }
    return fits;
  }

  private int roomBeside(String topic) {
    return connection.largestMessage() - topic.getBytes(StandardCharsets.UTF_8).length;
  }

  private static Metric.Builder bdSeqMetric(int bdSeq) {
    return Metric.newBuilder()
        .setName("bdSeq")
        .setDatatype(DataType.Int64_VALUE)
        .setLongValue(bdSeq);
  }
}
