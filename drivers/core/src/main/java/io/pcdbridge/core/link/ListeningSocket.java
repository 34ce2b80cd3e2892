package io.pcdbridge.core.link;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.pcdbridge.core.time.SharedLoop;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A TCP or UDP port on which devices call us. */
final class ListeningSocket extends SocketConnection {
  private final Reception reception;
  private final Set<Channel> connections = new HashSet<>();

  ListeningSocket(LinkSettings settings, SharedLoop loop, HostAddresses host) {
    super(settings.address(), loop, host);
    reception = settings.reception();
  }

  @Override
  void connect(InetSocketAddress local, Events events) {
    ChannelFuture binding =
        address.kind().hasDatagrams() ? bindUdp(local, events) : bindTcp(local, events);
    if (binding.channel().isRegistered()) {
      use(binding.channel());
      binding.channel().closeFuture().addListener(done -> hangUpAll());
    }
    binding.addListener(
        done -> {
          if (done.isSuccess()) {
            loop.runHere(events::opened);
          } else {
            events.failed(
                "cannot listen on %s (%s); stop what uses the port, and name an address of this host or 0.0.0.0"
                    .formatted(address, reason(done.cause())));
          }
        });
  }

  /** A frame for nobody in particular goes nowhere: see {@link Peer#send}. */
  @Override
  boolean write(Frame frame) {
    return true;
  }

  @Override
  public boolean worthRenewing() {
    return false;
  }

  private ChannelFuture bindUdp(InetSocketAddress local, Events events) {
    return new Bootstrap()
        .group(loop.eventLoop())
        .channel(NioDatagramChannel.class)
        .option(ChannelOption.RCVBUF_ALLOCATOR, UdpConnection.WHOLE_DATAGRAMS)
        .handler(new Datagrams(events.listener()))
        .bind(local);
  }

  private ChannelFuture bindTcp(InetSocketAddress local, Events events) {
    return new ServerBootstrap()
        .group(loop.eventLoop())
        .channel(NioServerSocketChannel.class)
        .childOption(ChannelOption.TCP_NODELAY, true)
        .childOption(ChannelOption.SO_KEEPALIVE, true)
        // Closing discards unsent bytes, and leaves the port free for the next start.
        .childOption(ChannelOption.SO_LINGER, 0)
        .childHandler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel socket) {
                accept(socket, events.listener());
              }
            })
        .bind(local);
  }

  private void accept(Channel socket, Callers callers) {
    if (!(socket.remoteAddress() instanceof InetSocketAddress from)
        || !socket.parent().isOpen()
        || !admits(from, callers)) {
      socket.close();
    } else if (connections.size() >= reception.maxConnections()) {
      socket.close();
      callers.turnedAway(
          "%s was turned away, since %d connections are open; raise `max-connections`, or list the `senders`"
              .formatted(Sender.of(from), connections.size()));
    } else {
      connections.add(socket);
      TcpConnection.hastenKeepAlive(socket.config());
      socket.pipeline().addLast(new Call(socket, from, callers));
    }
  }

  private boolean admits(InetSocketAddress from, Callers callers) {
    boolean admitted = reception.admits(Sender.of(from));
    if (!admitted) {
      callers.turnedAway(Sender.of(from) + " was turned away, since it is not among `senders`");
    }
    return admitted;
  }

  private void hangUpAll() {
    List.copyOf(connections).forEach(Channel::close);
  }

  private final class Call extends SimpleChannelInboundHandler<ByteBuf> implements Peer {
    private final Channel socket;
    private final InetSocketAddress from;
    private final Callers callers;

    Call(Channel socket, InetSocketAddress from, Callers callers) {
      this.socket = socket;
      this.from = from;
      this.callers = callers;
    }

    @Override
    public InetSocketAddress address() {
      return from;
    }

    @Override
    public boolean canSend() {
      return !reception.receiveOnly() && socket.isActive() && socket.isWritable();
    }

    @Override
    public void send(Frame frame) {
      if (canSend()) {
        socket.writeAndFlush(Unpooled.copiedBuffer(frame.bytes()), socket.voidPromise());
      }
    }

    @Override
    public void drainInput(Runnable done) {
      loop.drain(socket, done);
    }

    @Override
    public void hangUp() {
      socket.close();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
      loop.runHere(() -> callers.arrived(this));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf bytes) {
      loop.runHere(() -> callers.received(ByteBufUtil.getBytes(bytes), this));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable reset) {
      context.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
      connections.remove(socket);
      loop.runHere(() -> callers.left(this));
    }
  }

  private final class Datagrams extends SimpleChannelInboundHandler<DatagramPacket> {
    private final Callers callers;

    Datagrams(Callers callers) {
      this.callers = callers;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
      if (admits(datagram.sender(), callers)) {
        var from = new ReturnAddress(context.channel(), datagram.sender(), reception.receiveOnly());
        loop.runHere(() -> callers.received(ByteBufUtil.getBytes(datagram.content()), from));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable bounce) {
      // One sender that cannot be reached is no reason to stop hearing the others.
    }
  }

  private record ReturnAddress(Channel socket, InetSocketAddress address, boolean receiveOnly)
      implements Peer {
    @Override
    public boolean canSend() {
      return !receiveOnly && socket.isActive() && socket.isWritable();
    }

    @Override
    public void send(Frame frame) {
      if (canSend()) {
        socket.writeAndFlush(new DatagramPacket(Unpooled.copiedBuffer(frame.bytes()), address));
      }
    }
  }
}
