package io.pcdbridge.core.link;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.core.time.SharedLoop;
import java.security.Security;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Real links. Sockets share a few threads. A serial port has its own until it is closed, unless its
 * channel has a socket too.
 */
public final class SystemLinks implements Links, AutoCloseable {
  private static final int RESOLVER_THREADS = 8;

  /** Long enough for a modem to hang up. */
  private static final int CLOSING_SECONDS = 8;

  private final EventLoopGroup sockets = SharedLoop.group("sockets");
  private final ThreadPoolExecutor resolver =
      new ThreadPoolExecutor(
          RESOLVER_THREADS,
          RESOLVER_THREADS,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          new DefaultThreadFactory("resolver", true),
          new ThreadPoolExecutor.DiscardPolicy());
  private final Set<Attached> attached = ConcurrentHashMap.newKeySet();

  public SystemLinks() {
    resolver.allowCoreThreadTimeOut(true);
  }

  /**
   * Keeps Java from remembering a host's address for 30 s, in which a write would go to the old
   * one. Counts only before the first lookup in the process.
   */
  public static void cacheNoHostNames() {
    Security.setProperty("networkaddress.cache.ttl", "0");
    Security.setProperty("networkaddress.cache.negative.ttl", "0");
  }

  @Override
  public Attachment attach(String channel, LinkSettings settings) {
    if (isSerial(settings) && settings.backup().map(SystemLinks::isSerial).orElse(true)) {
      PreciseLoop loop = PreciseLoop.start("channel " + channel);
      return attach(settings, loop, port -> serial(port, loop), loop::close);
    }
    var loop = new SharedLoop(sockets.next());
    // Starts its thread now, so that a host which has none to give fails the caller.
    loop.execute(() -> {});
    return attach(
        settings, loop, one -> isSerial(one) ? serial(one, loop) : socket(one, loop), () -> {});
  }

  /** Closes the links that are still open, waits for all, and ends the threads. */
  @Override
  public void close() {
    List<Attached> links = List.copyOf(attached);
    links.forEach(link -> link.loop.execute(link::close));
    CompletableFuture.allOf(
            links.stream().map(link -> link.closed).toArray(CompletableFuture[]::new))
        .completeOnTimeout(null, CLOSING_SECONDS, TimeUnit.SECONDS)
        .join();
    resolver.shutdownNow();
    sockets.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
  }

  private static boolean isSerial(LinkSettings settings) {
    return settings.address().kind() == LinkAddress.Kind.SERIAL;
  }

  private static Link serial(LinkSettings settings, Loop loop) {
    return link(settings, loop, () -> new SerialConnection(settings, loop, SystemPort::open));
  }

  private Link socket(LinkSettings settings, SharedLoop loop) {
    var host = new HostAddresses(settings.address().target(), resolver);
    Supplier<Connection> connections =
        switch (settings.address().kind()) {
          case TCP -> () -> new TcpConnection(settings, loop, host, resolver);
          case UDP -> () -> new UdpConnection(settings, loop, host);
          default -> () -> new ListeningSocket(settings, loop, host);
        };
    return link(settings, loop, connections);
  }

  private static Link link(LinkSettings settings, Loop loop, Supplier<Connection> connections) {
    var line = new ReopeningLink(loop, connections);
    return settings.modem().isPresent() && !settings.reception().receiveOnly()
        ? new DialUpLink(line, line::carrier, settings.modem().get(), loop)
        : line;
  }

  private Attachment attach(
      LinkSettings settings, Loop loop, Function<LinkSettings, Link> links, Runnable endLoop) {
    Optional<Link> backup = settings.backup().map(links);
    boolean mute = settings.reception().receiveOnly();
    var owned = new Attached(links.apply(settings), backup, mute, loop, endLoop);
    attached.add(owned);
    return new Attachment(owned, loop, backup);
  }

  /** A link that gives up its loop when it is closed, and sends nothing if it is mute. */
  private final class Attached implements Link {
    private final Link link;
    private final Optional<Link> backup;
    private final boolean mute;
    private final Loop loop;
    private final Runnable endLoop;
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private boolean closing;

    Attached(Link link, Optional<Link> backup, boolean mute, Loop loop, Runnable endLoop) {
      this.link = link;
      this.backup = backup;
      this.mute = mute;
      this.loop = loop;
      this.endLoop = endLoop;
    }

    @Override
    public void open(Listener listener) {
      if (!closing) {
        link.open(listener);
      }
    }

    @Override
    public void send(Frame frame) {
      send(frame, () -> {});
    }

    @Override
    public void send(Frame frame, Runnable taken) {
      if (!mute) {
        link.send(frame, taken);
      }
    }

    @Override
    public void discardOutput(Runnable done) {
      link.discardOutput(done);
    }

    @Override
    public void finishOutput(Runnable done) {
      link.finishOutput(done);
    }

    @Override
    public void drainInput(Runnable done) {
      link.drainInput(done);
    }

    @Override
    public void expectDrain(long delayNanos) {
      link.expectDrain(delayNanos);
    }

    @Override
    public void fence() {
      link.fence();
    }

    @Override
    public void reconnect() {
      link.reconnect();
    }

    @Override
    public void suspend() {
      link.suspend();
    }

    @Override
    public void resume() {
      link.resume();
    }

    @Override
    public void demand(boolean wanted) {
      link.demand(wanted);
    }

    @Override
    public CompletableFuture<?> close() {
      if (!closing) {
        closing = true;
        CompletableFuture<?> first = link.close();
        CompletableFuture.allOf(first, backup.isPresent() ? backup.get().close() : first)
            .whenComplete((free, failure) -> loop.execute(this::end));
      }
      return closed;
    }

    private void end() {
      attached.remove(this);
      closed.complete(true);
      endLoop.run();
    }
  }
}
