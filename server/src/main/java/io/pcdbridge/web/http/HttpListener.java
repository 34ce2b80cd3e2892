package io.pcdbridge.web.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * The listening socket. One thread does all the I/O, so a slow client holds no thread. A handler
 * may block: it runs on a worker, of which a connection has at most one.
 */
public final class HttpListener implements AutoCloseable {
  public static final int MOST_PER_ADDRESS = 64;
  private static final int MOST_CONNECTIONS = 256;
  private static final int LONGEST_LINE = 8 * 1024;
  private static final int LONGEST_HEADERS = 16 * 1024;
  private static final int LONGEST_BODY = 256 * 1024;

  private final EventLoopGroup loop =
      new NioEventLoopGroup(1, new DefaultThreadFactory("web-io", true));
  private final ExecutorService workers =
      Executors.newCachedThreadPool(new DefaultThreadFactory("web", true));
  private final List<InetAddress> peers = new ArrayList<>();
  private final Duration patience;
  private final Function<HttpCall, HttpReply> handler;
  private final InetSocketAddress address;

  /**
   * Listens from now on.
   *
   * @param patience for a whole request to arrive, and for a whole response to be taken
   * @throws IOException whose cause is the system's reason for not binding
   */
  public HttpListener(
      InetSocketAddress at, Duration patience, Function<HttpCall, HttpReply> handler)
      throws IOException {
    this.patience = patience;
    this.handler = handler;
    ChannelFuture bound =
        new ServerBootstrap()
            .group(loop)
            .channel(NioServerSocketChannel.class)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel);
                  }
                })
            .bind(at)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      throw new IOException(bound.cause());
    }
    address = (InetSocketAddress) bound.channel().localAddress();
  }

  public int port() {
    return address.getPort();
  }

  @Override
  public void close() {
    loop.shutdownGracefully(0, 2, TimeUnit.SECONDS).awaitUninterruptibly();
    workers.shutdownNow();
  }

  private void accept(SocketChannel channel) {
    InetAddress peer = channel.remoteAddress().getAddress();
    // Many remote connections must not block the health check.
    boolean crowded = peers.size() >= MOST_CONNECTIONS && !peer.isLoopbackAddress();
    if (crowded || Collections.frequency(peers, peer) >= MOST_PER_ADDRESS) {
      channel.close();
      return;
    }
    peers.add(peer);
    var connection = new HttpConnection(channel, patience, workers, handler);
    channel.closeFuture().addListener(closed -> connection.whenIdle(() -> peers.remove(peer)));
    channel
        .pipeline()
        .addLast(
            new HttpServerCodec(LONGEST_LINE, LONGEST_HEADERS, LONGEST_LINE),
            new HttpObjectAggregator(LONGEST_BODY, true),
            connection);
  }
}
