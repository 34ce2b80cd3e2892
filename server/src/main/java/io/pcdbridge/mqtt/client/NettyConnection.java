package io.pcdbridge.mqtt.client;

import static io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType.MAXIMUM_PACKET_SIZE;
import static io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType.RECEIVE_MAXIMUM;
import static io.netty.handler.codec.mqtt.MqttProperties.MqttPropertyType.SERVER_KEEP_ALIVE;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttProperties;
import io.netty.handler.codec.mqtt.MqttPubReplyMessageVariableHeader;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttReasonCodeAndPropertiesVariableHeader;
import io.netty.handler.codec.mqtt.MqttSubAckMessage;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.BrokerConnector;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.settings.MqttEndpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One connection, from its CONNECT to its end. */
final class NettyConnection extends SimpleChannelInboundHandler<Object>
    implements BrokerConnection {
  private static final int LARGEST_PACKET = 268_435_455;
  private static final int HEADER_BYTES = 10;
  private static final int FIRST_FAILURE_CODE = 0x80;
  private static final long LOGIN_SECONDS = 10;
  private static final long GOODBYE_SECONDS = 2;
  private static final long WATCH_MILLIS = 100;

  private final Channel channel;
  private final MqttEndpoint endpoint;
  private final boolean mqtt5;
  private final Duration pingInterval;
  private final BrokerConnector.Listener listener;
  private final Runnable lacksMqtt5;
  private final Map<Integer, Subscribing> subscribing = new HashMap<>();
  private Pings pings = new Pings(System.nanoTime());

  /** Null until the broker has accepted us. */
  private @Nullable SendQueue queue;

  /** Why the connection ends; null while it goes on. The first cause counts. */
  private @Nullable String cause;

  private @Nullable Future<?> watch;
  private long keepAliveSeconds;
  private int largestMessage;
  private int subscriptions;
  private long loginAt;
  private long heardAt;
  private long acknowledgedAt;
  private boolean sendScheduled;
  private boolean wasFull;

  private record Subscribing(List<String> filters, CompletableFuture<Void> done) {}

  NettyConnection(
      Channel channel,
      MqttEndpoint endpoint,
      boolean mqtt5,
      Duration pingInterval,
      BrokerConnector.Listener listener,
      Runnable lacksMqtt5) {
    this.channel = channel;
    this.endpoint = endpoint;
    this.mqtt5 = mqtt5;
    this.pingInterval = pingInterval;
    this.listener = listener;
    this.lacksMqtt5 = lacksMqtt5;
  }

  void logIn() {
    if (!listener.mayLogIn()) {
      cut("this server is on standby");
      return;
    }
    loginAt = System.nanoTime();
    pings = new Pings(loginAt);
    watch =
        channel
            .eventLoop()
            .scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, MILLISECONDS);
    try {
      channel.writeAndFlush(
          Packets.connect(endpoint, mqtt5, listener.will()), channel.voidPromise());
    } catch (RuntimeException e) {
      cut(ConnectionFaults.of(e, endpoint));
    }
  }

  @Override
  public void cut(String why) {
    if (cause == null) {
      cause = why;
    }
    // Past TLS, which would first wait for its own last words to leave.
    ChannelHandlerContext first = channel.pipeline().firstContext();
    if (first != null) {
      first.close();
    }
  }

  @Override
  public void publish(OutgoingMessage message) {
    if (queue == null || cause != null) {
      return;
    }
    int size = message.payload().length + ByteBufUtil.utf8Bytes(message.topic());
    if (size > largestMessage) {
      listener.refused(ConnectionFaults.ofSize(message.topic(), size, largestMessage));
      return;
    }
    queue.add(message);
    wasFull |= !queue.hasRoom();
    sendSoon();
  }

  @Override
  public boolean hasRoom() {
    return queue != null && cause == null && queue.hasRoom();
  }

  @Override
  public CompletableFuture<Void> confirm() {
    if (queue == null || cause != null) {
      return CompletableFuture.failedFuture(new IOException(cause));
    }
    sendSoon();
    return queue.confirm();
  }

  @Override
  public CompletableFuture<Void> subscribe(List<String> filters, int qos) {
    if (cause != null) {
      return CompletableFuture.failedFuture(new IOException(cause));
    }
    int id = SendQueue.LAST_ID + 1 + subscriptions++ % (SendQueue.LAST_ID - 1);
    var done = new CompletableFuture<Void>();
    subscribing.put(id, new Subscribing(filters, done));
    channel.writeAndFlush(Packets.subscribe(id, filters, qos, mqtt5), channel.voidPromise());
    return done;
  }

  @Override
  public int largestMessage() {
    return largestMessage;
  }

  @Override
  public boolean isMqtt5() {
    return mqtt5;
  }

  @Override
  public void close(String reason) {
    disconnect(reason, false);
  }

  @Override
  public void closeWithWill(String reason) {
    disconnect(reason, mqtt5);
  }

  private void disconnect(String reason, boolean withWill) {
    if (cause != null) {
      return;
    }
    CompletableFuture<Void> confirmed = confirm();
    cause = reason;
    confirmed.thenRun(
        () ->
            channel
                .writeAndFlush(Packets.disconnect(withWill))
                .addListener(ChannelFutureListener.CLOSE));
    channel.eventLoop().schedule(() -> cut(reason), GOODBYE_SECONDS, SECONDS);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Object packet) {
    if (packet instanceof PacketSplitter.Acknowledged plain) {
      acknowledged(plain.id(), plain.code());
    } else if (packet instanceof PacketSplitter.Skipped skipped) {
      listener.refused("a message of " + skipped.bytes() + " bytes from the broker was ignored");
    } else if (packet instanceof MqttMessage message && message.decoderResult().isSuccess()) {
      read(message);
    } else {
      cut("the broker has sent a packet that is not valid MQTT");
    }
  }

  private void read(MqttMessage message) {
    switch (message.fixedHeader().messageType()) {
      case CONNACK -> loggedIn((MqttConnAckMessage) message);
      case PUBACK -> {
        var header = (MqttPubReplyMessageVariableHeader) message.variableHeader();
        acknowledged(header.messageId(), header.reasonCode() & 0xFF);
      }
      case PINGRESP -> pings.answered();
      case PUBLISH -> received((MqttPublishMessage) message);
      case SUBACK -> subscribed((MqttSubAckMessage) message);
      case DISCONNECT -> {
        var header = (MqttReasonCodeAndPropertiesVariableHeader) message.variableHeader();
        cut(ConnectionFaults.ofDisconnect(header.reasonCode() & 0xFF, endpoint));
      }
      default -> cut("the broker has sent an unexpected " + message.fixedHeader().messageType());
    }
  }

  private void loggedIn(MqttConnAckMessage answer) {
    int code = answer.variableHeader().connectReturnCode().byteValue() & 0xFF;
    if (queue != null) {
      cut("the broker has sent a second CONNACK");
    } else if (code != 0) {
      if (mqtt5 && ConnectionFaults.isWrongVersion(code)) {
        lacksMqtt5.run();
      }
      cut(ConnectionFaults.ofLogin(code, mqtt5, endpoint));
    } else {
      MqttProperties limits = answer.variableHeader().properties();
      keepAliveSeconds =
          Packets.limit(limits, SERVER_KEEP_ALIVE, (int) endpoint.keepAlive().toSeconds());
      largestMessage = Packets.limit(limits, MAXIMUM_PACKET_SIZE, LARGEST_PACKET) - HEADER_BYTES;
      int window = Packets.limit(limits, RECEIVE_MAXIMUM, Integer.MAX_VALUE);
      queue = new SendQueue(channel, mqtt5, pings, window, listener::sent);
      acknowledgedAt = System.nanoTime();
      listener.connected(this);
    }
  }

  private void acknowledged(int id, int code) {
    String topic = queue == null ? null : queue.acknowledge(id);
    if (topic != null && code >= FIRST_FAILURE_CODE) {
      listener.refused(ConnectionFaults.ofRefusal("a message to " + topic, code));
    }
  }

  private void received(MqttPublishMessage message) {
    if (message.fixedHeader().qosLevel() == MqttQoS.AT_LEAST_ONCE) {
      channel.write(
          Packets.acknowledge(message.variableHeader().packetId()), channel.voidPromise());
    }
    if (cause == null) {
      listener.received(
          new IncomingMessage(
              message.variableHeader().topicName(),
              ByteBufUtil.getBytes(message.payload()),
              message.fixedHeader().isRetain(),
              message.fixedHeader().isDup(),
              pings.provenAt()));
    }
  }

  private void subscribed(MqttSubAckMessage answer) {
    Subscribing asked = subscribing.remove(answer.variableHeader().messageId());
    if (asked == null) {
      return;
    }
    List<Integer> codes = answer.payload().reasonCodes();
    for (int i = 0; i < Math.min(codes.size(), asked.filters.size()); i++) {
      int code = codes.get(i) & 0xFF;
      if (code >= FIRST_FAILURE_CODE) {
        String refusal =
            ConnectionFaults.ofRefusal("the subscription to " + asked.filters.get(i), code);
        listener.refused(refusal);
        asked.done.completeExceptionally(new IOException(refusal));
      }
    }
    asked.done.complete(null);
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext context) {
    heardAt = System.nanoTime();
    send();
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (channel.isWritable()) {
      sendSoon();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable fault) {
    cut(
        ConnectionFaults.isPlainEnd(fault)
            ? endedByBroker()
            : ConnectionFaults.of(fault, endpoint));
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    String why = cause == null ? endedByBroker() : cause;
    cause = why;
    if (watch != null) {
      watch.cancel(false);
    }
    var failure = new IOException(why);
    if (queue != null) {
      queue.fail(failure);
    }
    List.copyOf(subscribing.values()).forEach(each -> each.done.completeExceptionally(failure));
    listener.closed(why);
  }

  private String endedByBroker() {
    // A reset arrives here before the handshake reports its failure.
    if (watch == null && endpoint.tls().isPresent()) {
      return ConnectionFaults.END_IN_HANDSHAKE;
    }
    return queue == null
        ? ConnectionFaults.ofEndBeforeLogin(mqtt5, endpoint)
        : ConnectionFaults.ofEnd(Duration.ofNanos(System.nanoTime() - loginAt), endpoint);
  }

  /** After the present task, so that many messages share one system call. */
  private void sendSoon() {
    if (!sendScheduled) {
      sendScheduled = true;
      channel.eventLoop().execute(this::send);
    }
  }

  private void send() {
    sendScheduled = false;
    if (queue == null || !channel.isActive()) {
      return;
    }
    queue.send();
    if (wasFull && queue.isHalfEmpty()) {
      wasFull = false;
      listener.drained();
    }
  }

  /** Pings, and ends a connection that has stalled. */
  private void watch() {
    long now = System.nanoTime();
    if (queue == null) {
      if (NANOSECONDS.toSeconds(now - loginAt) >= LOGIN_SECONDS) {
        cut("the broker has not answered the login within " + LOGIN_SECONDS + " s");
      }
      return;
    }
    long keepAlive = SECONDS.toNanos(keepAliveSeconds);
    if (queue.hasProgressed()) {
      acknowledgedAt = now;
    }
    if (pings.longestWait(now) > keepAlive && now - heardAt > keepAlive) {
      cut("the broker has not answered for " + keepAliveSeconds + " s (`keep-alive`)");
    } else if (now - acknowledgedAt > 2 * keepAlive) {
      cut("the broker has acknowledged no message for " + 2 * keepAliveSeconds + " s");
    } else if (pings.isDue(now, Math.min(pingInterval.toNanos(), keepAlive / 2))) {
      queue.ping();
      channel.flush();
    }
  }
}
