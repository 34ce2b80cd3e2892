package io.pcdbridge.mqtt.client;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.ssl.SslHandler;
import io.pcdbridge.mqtt.BrokerConnector;
import io.pcdbridge.settings.MqttEndpoint;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Finds the broker, opens the socket and sets up TLS. {@link NettyConnection} does the rest. */
public final class NettyConnector implements BrokerConnector {
  private static final int CONNECT_MILLIS = 10_000;
  private static final WriteBufferWaterMark UNSENT = new WriteBufferWaterMark(128 << 10, 512 << 10);

  private final MqttEndpoint endpoint;
  private final Duration pingInterval;
  private final BrokerThread thread;
  private @Nullable SSLContext tls;

  /** For one attempt only, so that a broker that is upgraded gets MQTT 5 again. */
  private boolean fallBack;

  /**
   * Connects to nothing yet.
   *
   * @param pingInterval the longest time between pings, and so how closely a message's age is known
   */
  public NettyConnector(MqttEndpoint endpoint, Duration pingInterval, BrokerThread thread) {
    this.endpoint = endpoint;
    this.pingInterval = pingInterval;
    this.thread = thread;
  }

  @Override
  public void connect(Listener listener) {
    // A name server may take long, and changes must reach the buffer meanwhile.
    var resolver = new Thread(() -> resolve(listener), "mqtt-resolver");
    resolver.setDaemon(true);
    resolver.start();
  }

  private void resolve(Listener listener) {
    try {
      List<InetAddress> addresses = List.of(InetAddress.getAllByName(endpoint.host()));
      thread.execute(() -> open(addresses, listener));
    } catch (UnknownHostException e) {
      thread.execute(() -> listener.closed("the host name " + endpoint.host() + " is not known"));
    }
  }

  /** Tries each address in turn. */
  private void open(List<InetAddress> addresses, Listener listener) {
    ChannelFuture opening =
        new Bootstrap()
            .group(thread.loop())
            .channel(NioSocketChannel.class)
            .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_MILLIS)
            .option(ChannelOption.TCP_NODELAY, true)
            .option(ChannelOption.WRITE_BUFFER_WATER_MARK, UNSENT)
            .handler(new ChannelInboundHandlerAdapter())
            .connect(addresses.get(0), endpoint.port());
    opening.addListener(
        done -> {
          if (done.isSuccess()) {
            start(opening.channel(), listener);
          } else if (addresses.size() > 1) {
            open(addresses.subList(1, addresses.size()), listener);
          } else {
            listener.closed(ConnectionFaults.of(done.cause(), endpoint));
          }
        });
  }

  private void start(Channel channel, Listener listener) {
    boolean mqtt5 = endpoint.version() != MqttEndpoint.Version.V3_1_1 && !fallBack;
    fallBack = false;
    var connection =
        new NettyConnection(channel, endpoint, mqtt5, pingInterval, listener, this::lacksMqtt5);
    channel
        .pipeline()
        .addLast(
            new PacketSplitter(mqtt5),
            new MqttDecoder(PacketSplitter.LARGEST),
            MqttEncoder.INSTANCE,
            connection);
    if (endpoint.tls().isEmpty()) {
      connection.logIn();
      return;
    }
    try {
      if (tls == null) {
        tls = endpoint.tls().get().context();
      }
      var handler = new SslHandler(ClientTls.engine(tls, endpoint));
      handler
          .handshakeFuture()
          .addListener(
              done -> {
                if (done.isSuccess()) {
                  connection.logIn();
                } else {
                  connection.cut(ConnectionFaults.ofHandshake(done.cause(), endpoint));
                }
              });
      channel.pipeline().addFirst(handler);
    } catch (GeneralSecurityException e) {
      connection.cut("TLS cannot be set up: " + e.getMessage());
    }
  }

  private void lacksMqtt5() {
    fallBack = endpoint.version() == MqttEndpoint.Version.AUTO;
  }
}
