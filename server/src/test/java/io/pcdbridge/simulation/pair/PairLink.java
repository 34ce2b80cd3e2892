package io.pcdbridge.simulation.pair;

import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.time.Loop;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * One server's link to the shared wire, with a serial port's writer and the system's buffers. It
 * asks {@link Listener#maySend} where the real links do, and is no more careful than they are.
 */
final class PairLink implements Link {
  private static final long RETRY = 100 * PairRun.MILLI;
  private static final long WAIT_FOR_ACKNOWLEDGEMENT = PairRun.SECOND;

  /** How long a running process may take to find a lapse and discard its output. */
  private static final long REACTION = 100 * PairRun.MILLI;

  final Loop loop;

  /** The number of the activation under which it was opened. */
  int term;

  boolean sentStray;

  private final PairRun run;
  private final PairServer server;
  private final ServerProcess process;
  private final Queue<Runnable> forWriter = new ArrayDeque<>();

  /** What TCP, or a port with flow control, holds back while the stations are out of reach. */
  private final Queue<byte[]> buffered = new ArrayDeque<>();

  private final boolean isBackup;
  private PairLink backup;
  private Listener listener;
  private Consumer<byte[]> stations;
  private int connection;
  private boolean closing;
  private boolean closed;

  PairLink(PairRun run, PairServer server) {
    this(run, server, null);
  }

  private PairLink(PairRun run, PairServer server, PairLink first) {
    this.run = run;
    this.server = server;
    process = server.process;
    isBackup = first != null;
    // A serial port's loop ends with it.
    loop =
        isBackup ? first.loop : process.channel.until(() -> closed && run.transport.serialPort());
  }

  /** A second link of the same kind, which ends on the same wire and closes with this one. */
  PairLink addBackup() {
    backup = new PairLink(run, server, this);
    return backup;
  }

  int connection() {
    return connection;
  }

  boolean holdsLease() {
    return server.holdsLease(term);
  }

  @Override
  public void open(Listener listener) {
    this.listener = listener;
    term = server.term();
    run.require(term > 0, () -> server + " opened a link before it was ever active");
    loop.execute(this::connect);
  }

  @Override
  public void send(Frame frame) {
    send(frame, () -> {});
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    if (stations == null) {
      return;
    }
    if (!run.transport.serialPort()) {
      write(frame, taken);
    } else if (listener.maySend()) {
      forWriter.add(() -> write(frame, () -> loop.execute(taken)));
      process.port.execute(
          () -> {
            if (!forWriter.isEmpty()) {
              forWriter.remove().run();
            }
          });
    }
  }

  @Override
  public void discardOutput(Runnable done) {
    if (run.transport.serialPort()) {
      forWriter.clear();
      process.port.execute(
          () -> {
            buffered.clear();
            loop.execute(done);
          });
    } else {
      reconnect();
      loop.execute(done);
    }
  }

  @Override
  public void finishOutput(Runnable done) {
    if (!run.transport.connects()) {
      discardOutput(done);
    } else if (buffered.isEmpty()) {
      loop.execute(done);
    } else {
      loop.schedule(WAIT_FOR_ACKNOWLEDGEMENT, () -> discardOutput(done));
    }
  }

  @Override
  public void drainInput(Runnable done) {
    fromReader(done);
  }

  @Override
  public void reconnect() {
    if (run.transport.connects() && stations != null) {
      drop();
      loop.execute(() -> tell(State.OPENING, ""));
      loop.schedule(PairRun.MILLI, this::connect);
    }
  }

  @Override
  public CompletableFuture<?> close() {
    if (backup != null) {
      backup.close();
    }
    var free = new CompletableFuture<Boolean>();
    Runnable release =
        () -> {
          drop();
          loop.execute(
              () -> {
                free.complete(true);
                closed = true;
              });
        };
    closing = true;
    forWriter.clear();
    if (run.transport.serialPort()) {
      process.port.execute(release);
    } else {
      release.run();
    }
    return free;
  }

  /** Closes the port or resets the connection, as the system also does when a process dies. */
  void drop() {
    stations = null;
    connection++;
    buffered.clear();
    run.wire.disconnect(this);
  }

  boolean isOpen() {
    return stations != null;
  }

  void hear(int on, byte[] reply) {
    if (!isCut()) {
      fromReader(
          () -> {
            if (on == connection && !closing) {
              server.isTakingLateInput = !holdsLease();
              listener.received(reply.clone());
              server.isTakingLateInput = false;
            }
          });
    }
  }

  @Override
  public String toString() {
    return server + " in term " + term + (isBackup ? " on its backup link" : "");
  }

  private long cutFor() {
    return server.host.cutFor(isBackup);
  }

  private boolean isCut() {
    return cutFor() > 0;
  }

  private void connect() {
    if (closing || !listener.maySend()) {
      return;
    }
    run.require(
        holdsLease() || process.thawedInThisTask(), () -> this + " connected without the lease");
    if (run.transport.connects() && isCut()) {
      tell(State.DOWN, "out of reach");
      loop.schedule(RETRY, this::connect);
    } else if (!process.isDead()) {
      stations = run.wire.connect(this);
      tell(State.UP, "");
    }
  }

  private void tell(State state, String cause) {
    if (!closing) {
      listener.changed(state, cause);
    }
  }

  private void write(Frame frame, Runnable taken) {
    long checkedAt = run.world.nanoTime();
    if (!listener.maySend()) {
      return;
    }
    server.stallIfDue();
    if (stations == null) {
      return;
    }
    boolean stalled = run.world.nanoTime() > checkedAt;
    run.require(stalled || holdsLease(), () -> this + " sent without the lease");
    if (!isCut() && buffered.isEmpty()) {
      run.wire.send(this, stations, frame.bytes(), stalled);
    } else if (run.transport.connects() || (run.transport.serialPort() && run.portsBuffer)) {
      buffered.add(frame.bytes());
      flush();
    }
    taken.run();
  }

  private void flush() {
    if (isCut()) {
      run.world.schedule(cutFor(), this::flush);
      return;
    }
    long since = run.world.nanoTime() - REACTION;
    boolean stalled =
        process.channel.wasHeldSince(since)
            || (run.transport.serialPort() && process.port.wasHeldSince(since))
            || (process.keeper.wasHeldSince(since) && process.watchdog.wasHeldSince(since));
    while (!buffered.isEmpty()) {
      // Or the reply could come more than two timeouts after the system took the request.
      run.stations.beQuick();
      run.wire.send(this, stations, buffered.remove(), stalled);
    }
  }

  private void fromReader(Runnable task) {
    if (run.transport.serialPort()) {
      process.port.execute(() -> loop.execute(task));
    } else {
      loop.execute(task);
    }
  }
}
