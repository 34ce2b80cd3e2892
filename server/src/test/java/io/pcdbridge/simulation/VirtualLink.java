package io.pcdbridge.simulation;

import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.opcua.connection.Listener;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** A link to a simulator on the virtual clock, whose bytes a test can meddle with. */
final class VirtualLink implements Link {
  private static final long NETWORK_NANOS = 100_000;

  /** What becomes of a request: it is passed on, changed, or dropped by returning null. */
  UnaryOperator<byte[]> onRequest = request -> request;

  /** What becomes of a reply; {@link #deliver} passes it on. */
  Consumer<byte[]> onReply = reply -> deliver(0, reply);

  /** Whether the adapter returns each request. */
  boolean echo;

  /** What becomes of that echo, as of a request. */
  UnaryOperator<byte[]> onEcho = request -> request;

  /** What becomes of a reply's header, after all else. */
  UnaryOperator<byte[]> onHeader = reply -> reply;

  Consumer<State> onChange = state -> {};

  /** Is shown what the stations put on the wire, whether or not this link hears it. */
  Consumer<byte[]> onWire = reply -> {};

  /** Closes with this one. */
  Link backup;

  /** While set, it receives nothing. */
  boolean deaf;

  private boolean unplugged;

  int connections;
  long changedAt;
  boolean closed;
  boolean wanted;

  private final VirtualLoop loop;
  final Transport transport;
  private final CharacterFormat format;
  private final Consumer<byte[]> slave;
  private Listener listener;
  private boolean up;
  private long streamFreeAt;
  private long requestsFreeAt;

  /** Changes with each connection, and with each local UDP port. */
  private int socket;

  VirtualLink(VirtualLoop loop, Transport transport, CharacterFormat format, Simulator simulator) {
    this.loop = loop;
    this.transport = transport;
    this.format = format;
    slave = simulator.connect(reply -> onReply.accept(reply));
  }

  @Override
  public void open(Listener listener) {
    this.listener = listener;
    loop.execute(() -> set(State.UP, ""));
  }

  @Override
  public void send(Frame frame) {
    if (!up) {
      return;
    }
    byte[] request = onRequest.apply(frame.bytes());
    byte[] echoed = echo ? onEcho.apply(frame.bytes()) : null;
    if (echoed != null) {
      deliver(0, echoed);
    }
    if (request != null) {
      // Requests that the host lets go together still take the wire one after the other.
      requestsFreeAt =
          (transport.numbered() ? loop.nanoTime() : Math.max(loop.nanoTime(), requestsFreeAt))
              + wireTime(request.length);
      loop.schedule(requestsFreeAt - loop.nanoTime(), () -> slave.accept(request));
    }
  }

  @Override
  public void fence() {
    socket += transport.datagrams() ? 1 : 0;
  }

  @Override
  public void reconnect() {
    if (transport.connects() && up) {
      up = false;
      loop.execute(() -> set(State.OPENING, ""));
      loop.schedule(1_000_000, () -> set(State.UP, ""));
    }
  }

  @Override
  public void suspend() {
    if (up) {
      up = false;
      loop.execute(() -> set(State.IDLE, ""));
    }
  }

  @Override
  public void resume() {
    loop.execute(() -> set(State.OPENING, ""));
    loop.schedule(1_000_000, () -> set(State.UP, ""));
  }

  @Override
  public void demand(boolean wanted) {
    this.wanted = wanted;
  }

  @Override
  public CompletableFuture<?> close() {
    closed = true;
    up = false;
    return backup != null ? backup.close() : CompletableFuture.completedFuture(true);
  }

  /** How long the bytes that are on their way to the master still take. */
  long busyFor() {
    return Math.max(0, streamFreeAt - loop.nanoTime());
  }

  boolean isUp() {
    return up;
  }

  /** Keeps it down until it is plugged in again. */
  void unplug(boolean now) {
    boolean changes = unplugged != now && listener != null;
    unplugged = now;
    if (changes) {
      set(State.UP, "");
    }
  }

  void set(State wanted, String why) {
    State state = unplugged ? State.DOWN : wanted;
    String cause = unplugged ? "unplugged" : why;
    if (!closed) {
      up = state == State.UP;
      socket++;
      connections += up ? 1 : 0;
      changedAt = loop.nanoTime();
      onChange.accept(state);
      listener.changed(state, cause);
    }
  }

  /** Sends bytes to the master, beginning after the delay. */
  void deliver(long delay, byte[] bytes) {
    deliver(delay, bytes, bytes.length, 0);
  }

  /** The same in pieces of a size, with a pause after each, on top of their time on the wire. */
  void deliver(long delay, byte[] bytes, int size, long pause) {
    int asked = socket;
    loop.schedule(
        delay,
        () -> {
          // A device server passes what comes from its serial side to whoever is its client now.
          if (asked == socket || !transport.numbered()) {
            transfer(onHeader.apply(bytes), size, pause);
          }
        });
  }

  /** Bytes that another link on the same wire has caused. */
  void overhear(byte[] bytes) {
    arrive(socket, 0, bytes);
  }

  /** Has the far end give this reply, without hearing of the request. */
  void answerInstead(byte[] request, byte[] reply) {
    loop.schedule(wireTime(request.length) + 1_000_000, () -> onReply.accept(reply));
  }

  /** The network's copy of a datagram, which goes where the original went. */
  void duplicate(long delay, byte[] datagram) {
    arrive(socket, wireTime(datagram.length) + delay, datagram);
  }

  private void transfer(byte[] bytes, int size, long pause) {
    onWire.accept(bytes);
    long at = Math.max(loop.nanoTime(), streamFreeAt);
    for (int from = 0; from < bytes.length; from += size) {
      byte[] piece = Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + size));
      at += wireTime(piece.length) + (from > 0 ? pause : 0);
      arrive(socket, at - loop.nanoTime(), piece);
    }
    streamFreeAt = at;
  }

  private void arrive(int to, long delay, byte[] bytes) {
    loop.schedule(
        delay,
        () -> {
          if (up && !deaf && socket == to) {
            listener.received(bytes.clone());
          }
        });
  }

  long wireTime(int bytes) {
    return transport.numbered() ? NETWORK_NANOS : format.nanos(bytes);
  }
}
