package io.pcdbridge.core.link;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.pcdbridge.core.time.SharedLoop;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A UDP socket that is connected to its peer, so that the system drops all other datagrams. */
final class UdpConnection extends SocketConnection {
  /** Netty's own buffers would cut a datagram off after 2048 bytes, and not say so. */
  static final RecvByteBufAllocator WHOLE_DATAGRAMS = new FixedRecvByteBufAllocator(65_536);

  private record Route(InetSocketAddress peer, Events events, DatagramChannel datagrams) {}

  private final int localPort;
  private @Nullable Route route;

  UdpConnection(LinkSettings settings, SharedLoop loop, HostAddresses host) {
    super(settings.address(), loop, host);
    localPort = settings.localPort();
  }

  @Override
  void connect(InetSocketAddress peer, Events events) {
    if (bind(peer, events, cause -> notConnected(events, cause))) {
      connected(events);
    }
  }

  @Override
  boolean write(Frame frame) {
    Route to = requireNonNull(route);
    try {
      // An earlier datagram's bounce may be reported here, in place of sending this one.
      if (!write(to.datagrams, frame)) {
        write(to.datagrams, frame);
      }
      return true;
    } catch (IOException e) {
      to.events.failed(unreachable(e));
      return false;
    }
  }

  @Override
  public void fence() {
    if (localPort == LinkSettings.ANY_PORT) {
      Route to = requireNonNull(route);
      bind(to.peer, to.events, to.events::failed);
    }
  }

  /** Takes a new socket while it still holds the old one, so that their ports differ. */
  private boolean bind(InetSocketAddress peer, Events events, Consumer<String> failed) {
    try {
      DatagramChannel datagrams = socketTo(peer);
      var socket = new NioDatagramChannel(datagrams);
      if (events.listener().wantsEveryByte()) {
        socket.config().setRecvByteBufAllocator(WHOLE_DATAGRAMS);
      }
      socket.pipeline().addLast(new Receiver(events));
      loop.eventLoop().register(socket);
      use(socket);
      route = new Route(peer, events, datagrams);
      return true;
    } catch (BindException e) {
      failed.accept(
          "cannot take local UDP port %d (%s); stop what uses it, or change `local-port`"
              .formatted(localPort, reason(e)));
    } catch (IOException e) {
      failed.accept(unreachable(e));
    }
    return false;
  }

  private DatagramChannel socketTo(InetSocketAddress peer) throws IOException {
    DatagramChannel datagrams = DatagramChannel.open();
    try {
      return datagrams.bind(new InetSocketAddress(localPort)).connect(peer);
    } catch (IOException e) {
      datagrams.close();
      throw e;
    }
  }

  private static boolean write(DatagramChannel datagrams, Frame frame) throws IOException {
    try {
      datagrams.write(ByteBuffer.wrap(frame.bytes()));
      return true;
    } catch (PortUnreachableException e) {
      return false;
    }
  }

  private String unreachable(IOException failure) {
    return "cannot send to %s (%s); check the address and this host's network"
        .formatted(address, reason(failure));
  }

  private final class Receiver extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Events events;

    Receiver(Events events) {
      this.events = events;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
      // Netty reads several datagrams before it hands one over, and a fence may come between them.
      if (context.channel().isOpen() && datagram.content().isReadable()) {
        received(events, datagram.content());
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
      // A datagram that bounced is one that got no reply: the timeout deals with it.
      if (!(failure instanceof PortUnreachableException) && context.channel().isOpen()) {
        events.failed(unreachable(new IOException(failure)));
      }
    }
  }
}
