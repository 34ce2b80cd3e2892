package io.pcdbridge.web.http;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.SocketChannel;
import io.vertx.core.impl.transports.JDKTransport;
import io.vertx.core.net.NetServerOptions;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Bounds the connections as they are accepted. It is a transport of Vert.x, because Vert.x itself
 * tells of a connection only after its TLS handshake.
 */
final class ConnectionLimits extends JDKTransport {
  static final int MOST_PER_ADDRESS = 64;
  private static final int MOST_CONNECTIONS = 256;

  private final List<InetAddress> peers = new ArrayList<>();

  @Override
  public void configure(NetServerOptions options, boolean domainSocket, ServerBootstrap server) {
    super.configure(options, domainSocket, server);
    // A client such as nc closes its side after the request, and still wants the answer.
    server.childOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
    server.handler(
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext context, Object accepted) {
            var channel = (SocketChannel) accepted;
            InetAddress peer = channel.remoteAddress().getAddress();
            if (admit(peer)) {
              channel.closeFuture().addListener(closed -> release(peer));
              if (options.isSsl()) {
                channel.pipeline().addFirst(new PlainOnTlsPort());
              }
              context.fireChannelRead(channel);
            } else {
              channel.unsafe().closeForcibly();
            }
          }
        });
  }

  /** Keeps the place of a closed connection whose handler still runs, which bounds the threads. */
  synchronized void hold(InetAddress peer) {
    peers.add(peer);
  }

  synchronized void release(InetAddress peer) {
    peers.remove(peer);
  }

  private synchronized boolean admit(InetAddress peer) {
    // Many remote connections must not block the health check.
    boolean crowded = peers.size() >= MOST_CONNECTIONS && !peer.isLoopbackAddress();
    return !crowded && Collections.frequency(peers, peer) < MOST_PER_ADDRESS && peers.add(peer);
  }
}
