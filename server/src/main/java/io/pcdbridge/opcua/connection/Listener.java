package io.pcdbridge.opcua.connection;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.host.BindFaults;
import io.pcdbridge.host.StartException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerHelloHandler;
import org.jspecify.annotations.Nullable;

/**
 * The one listening socket. It is bound before Milo is built, so that a port in use is reported at
 * once, a free port is known in time for the endpoints, and these may name any other port.
 */
public final class Listener implements OpcServerTransport {
  private static final int BACKLOG = 1024;

  private final EventLoopGroup loops =
      new NioEventLoopGroup(0, new DefaultThreadFactory("opcua-io", true));
  private final OpcTcpServerTransportConfig config =
      OpcTcpServerTransportConfig.newBuilder().setEventLoop(loops).build();
  private final ClientConnections connections;
  private final Channel socket;
  private volatile @Nullable ServerApplicationContext milo;

  public Listener(String bind, int port, ClientConnections connections) {
    this.connections = connections;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loops)
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.AUTO_READ, false)
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .childOption(ChannelOption.TCP_NODELAY, true)
            .childOption(
                ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(1 << 20, 2 << 20))
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel);
                  }
                })
            .bind(new InetSocketAddress(bind, port))
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      unbind();
      throw refusal(bind, port, bound.cause());
    }
    socket = bound.channel();
  }

  /** Fails as the constructor would, and keeps nothing. */
  public static void requireFree(String bind, int port) {
    try (var trial = ServerSocketChannel.open()) {
      trial.bind(new InetSocketAddress(bind, port));
    } catch (IOException | UnresolvedAddressException e) {
      throw refusal(bind, port, e);
    }
  }

  private static StartException refusal(String bind, int port, Throwable cause) {
    return new StartException(
        "cannot serve OPC UA on %s port %d: %s"
            .formatted(
                bind, port, BindFaults.explain(cause, "server", "an OPC UA discovery server")),
        cause);
  }

  public int port() {
    return ((InetSocketAddress) socket.localAddress()).getPort();
  }

  /** Milo calls this for each endpoint. Clients are accepted from the first call on. */
  @Override
  public void bind(ServerApplicationContext application, InetSocketAddress advertised) {
    milo = application;
    socket.config().setAutoRead(true);
  }

  /** Closes the socket and all connections. */
  @Override
  public void unbind() {
    loops.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
  }

  private void accept(SocketChannel channel) {
    ServerApplicationContext application = requireNonNull(milo);
    var connection = new ClientConnection(channel, application, connections);
    channel.pipeline().addLast(connection);
    channel
        .pipeline()
        .addLast(
            new UascServerHelloHandler(
                config,
                new MiloForConnection(application, connection),
                TransportProfile.TCP_UASC_UABINARY));
  }
}
