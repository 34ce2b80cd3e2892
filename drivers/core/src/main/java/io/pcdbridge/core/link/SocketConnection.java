package io.pcdbridge.core.link;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.SharedLoop;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What TCP and UDP have in common: a host to look up, and a socket on a shared loop. */
abstract class SocketConnection implements Connection {
  /** How often an open connection sees whether its host's name still leads to its peer. */
  private static final long LOOKUP_INTERVAL = Duration.ofSeconds(10).toNanos();

  final LinkAddress address;
  final SharedLoop loop;
  private final HostAddresses host;
  private final Queue<InetAddress> untried = new ArrayDeque<>();
  private @Nullable InetAddress peer;
  private @Nullable Channel socket;
  private Loop.Timer lookup = Loop.Timer.NONE;
  private boolean asked;
  private boolean answered;
  private boolean closed;

  SocketConnection(LinkAddress address, SharedLoop loop, HostAddresses host) {
    this.address = address;
    this.loop = loop;
    this.host = host;
  }

  /** Ends in {@link #connected} or {@link #notConnected}, unless it listens. */
  abstract void connect(InetSocketAddress peer, Events events);

  /** Returns whether the system has taken the frame. */
  abstract boolean write(Frame frame);

  @Override
  public final void open(Events events) {
    host.lookUp(
        loop,
        addresses -> {
          untried.addAll(addresses);
          notConnected(
              events,
              "the host name `%s` is not known; check its spelling and the name server, or write its IP address"
                  .formatted(address.target()));
        });
  }

  @Override
  public final void send(Frame frame, Runnable taken) {
    asked = true;
    if (write(frame)) {
      taken.run();
    }
  }

  @Override
  public final void drainInput(Runnable done) {
    loop.drain(socket(), done);
  }

  @Override
  public final CompletableFuture<?> close() {
    closed = true;
    lookup.cancel();
    if (peer != null) {
      host.tried(peer, asked && !answered);
    }
    return socket == null ? CompletableFuture.completedFuture(true) : loop.release(socket);
  }

  final void connected(Events events) {
    if (host.isName()) {
      lookUpLater(events);
    }
    events.opened();
  }

  /** Goes on to the host's next address, if it has one. */
  final void notConnected(Events events, String cause) {
    if (closed || !events.listener().maySend()) {
      return;
    }
    peer = untried.poll();
    if (peer == null) {
      events.failed(cause);
    } else {
      connect(new InetSocketAddress(peer, address.port()), events);
    }
  }

  final void received(Events events, ByteBuf bytes) {
    answered = true;
    loop.runHere(() -> events.received(ByteBufUtil.getBytes(bytes)));
  }

  final Channel socket() {
    return requireNonNull(socket);
  }

  /** Makes this the connection's socket, in place of any other. */
  final void use(Channel next) {
    Channel previous = socket;
    socket = next;
    if (previous != null) {
      previous.close();
    }
  }

  /** The system's own words, without the address that Netty appends. */
  static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  /** Another device may come to have the old address, and would take the writes. */
  private void lookUpLater(Events events) {
    lookup =
        loop.schedule(
            LOOKUP_INTERVAL,
            () -> {
              lookUpLater(events);
              host.lookUp(
                  loop,
                  addresses -> {
                    // A name server that fails says nothing against the peer.
                    if (!addresses.isEmpty() && !addresses.contains(peer)) {
                      events.replace("the host name leads to another address now");
                    }
                  });
            });
  }
}
