package io.pcdbridge.mqtt;

import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.mqtt.client.BrokerThread;
import io.pcdbridge.mqtt.client.NettyConnector;
import io.pcdbridge.settings.MqttEndpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;

/** Somebody else on the {@link TestBroker}. It sees the retain flag as it was published. */
public final class BrokerClient implements AutoCloseable {
  private final BrokerThread thread = new BrokerThread("test");
  private final CompletableFuture<BrokerConnection> connection = new CompletableFuture<>();
  private final Queue<IncomingMessage> messages = new ConcurrentLinkedQueue<>();

  /** Connects, and subscribes at QoS 1. */
  public BrokerClient(String... filters) {
    this(UUID.randomUUID().toString(), List.of(filters));
  }

  public BrokerClient(String clientId, List<String> filters) {
    Duration keepAlive = Duration.ofMinutes(1);
    var endpoint =
        new MqttEndpoint(
            "127.0.0.1",
            TestBroker.shared().port(),
            Optional.empty(),
            MqttEndpoint.Version.V5,
            clientId,
            keepAlive,
            "",
            "");
    new NettyConnector(endpoint, keepAlive, thread).connect(new Listener());
    call(
        open ->
            filters.isEmpty()
                ? CompletableFuture.completedFuture(null)
                : open.subscribe(filters, 1));
  }

  /** Throws out whoever has this id. */
  public static void connectOnce(String clientId) {
    new BrokerClient(clientId, List.of()).close();
  }

  /** At QoS 1; returns when the broker has it. */
  public void publish(String topic, byte[] payload, boolean retain) {
    call(
        open -> {
          open.publish(new OutgoingMessage(topic, payload, 1, retain));
          return open.confirm();
        });
  }

  public void publish(String topic, String payload) {
    publish(topic, payload.getBytes(UTF_8), false);
  }

  /** All so far, in order. */
  public List<IncomingMessage> messages() {
    return List.copyOf(messages);
  }

  /** The payloads so far on one topic. */
  public List<String> texts(String topic) {
    return messages.stream()
        .filter(each -> each.topic().equals(topic))
        .map(BrokerClient::text)
        .toList();
  }

  /** Waits for the first such message, which may have come already. */
  public IncomingMessage await(Predicate<IncomingMessage> wanted) {
    return eventually()
        .until(() -> messages.stream().filter(wanted).findFirst(), Optional::isPresent)
        .orElseThrow();
  }

  /** Waits until the topic's latest payload holds this text, and returns it. */
  public String awaitLatest(String topic, String part) {
    List<String> texts =
        eventually()
            .alias(topic + " with " + part)
            .until(
                () -> texts(topic),
                all -> !all.isEmpty() && all.get(all.size() - 1).contains(part));
    return texts.get(texts.size() - 1);
  }

  public void forget() {
    messages.clear();
  }

  public static String text(IncomingMessage message) {
    return new String(message.payload(), UTF_8);
  }

  @Override
  public void close() {
    thread.close();
  }

  private void call(Function<BrokerConnection, CompletableFuture<Void>> action) {
    connection.thenComposeAsync(action, thread).orTimeout(60, TimeUnit.SECONDS).join();
  }

  private final class Listener implements BrokerConnector.Listener {
    @Override
    public OutgoingMessage will() {
      return new OutgoingMessage("gone", new byte[0], 0, false);
    }

    @Override
    public void connected(BrokerConnection opened) {
      connection.complete(opened);
    }

    @Override
    public void received(IncomingMessage message) {
      messages.add(message);
    }

    @Override
    public void drained() {}

    @Override
    public void sent() {}

    @Override
    public void refused(String cause) {}

    @Override
    public void closed(String cause) {
      connection.completeExceptionally(new IOException(cause));
    }
  }
}
