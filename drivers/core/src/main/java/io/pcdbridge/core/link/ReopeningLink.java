package io.pcdbridge.core.link;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A link that makes one connection after another, for as long as it is open. */
final class ReopeningLink implements Link {
  private static final long FIRST_RETRY = Duration.ofMillis(100).toNanos();
  private static final long LONGEST_RETRY = Duration.ofSeconds(2).toNanos();

  /** A connection has worked once it has lasted this long, or has brought an answer. */
  private static final long PROOF = Duration.ofSeconds(1).toNanos();

  /** A peer that keeps an unused connection for so long has accepted it, and then tidies up. */
  private static final long SHORTEST_IDLE_LIMIT = Duration.ofMillis(50).toNanos();

  /** So many connections in a row that never worked are a failure. */
  private static final int MOST_FALSE_STARTS = 3;

  /** Long enough for a name server to be asked twice, and for three addresses to be tried. */
  private static final long LONGEST_OPENING = Duration.ofSeconds(10).toNanos();

  /**
   * Many a device server needs a moment before it takes the next connection. That is no failure.
   */
  private static final long CHANGEOVER = Duration.ofSeconds(2).toNanos();

  private final Loop loop;
  private final Supplier<Connection> connections;
  private final ListenerGate gate = new ListenerGate();
  private @Nullable Attempt current;
  private CompletableFuture<?> released = CompletableFuture.completedFuture(true);
  private Loop.Timer timer = Loop.Timer.NONE;
  private Loop.Timer slowOpening = Loop.Timer.NONE;
  private long retry = FIRST_RETRY;
  private int falseStarts;
  private long changeoverUntil;
  private boolean suspended;
  private boolean resuming;
  private boolean everAnswered;

  /** Shorter than {@link #PROOF} if the peer has been seen to close unused connections sooner. */
  private long proof = PROOF;

  ReopeningLink(Loop loop, Supplier<Connection> connections) {
    this.loop = loop;
    changeoverUntil = loop.nanoTime();
    this.connections = connections;
  }

  @Override
  public void open(Listener listener) {
    gate.open(listener);
    watchOpening();
    loop.execute(this::connect);
  }

  @Override
  public void send(Frame frame) {
    send(frame, () -> {});
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    if (current != null && current.up && gate.maySend()) {
      current.asked = true;
      current.connection.send(frame, taken);
    }
  }

  @Override
  public void discardOutput(Runnable done) {
    askOrAwaitRelease(Connection::discardOutput, done);
  }

  @Override
  public void finishOutput(Runnable done) {
    askOrAwaitRelease(Connection::finishOutput, done);
  }

  @Override
  public void drainInput(Runnable done) {
    askOrAwaitRelease(Connection::drainInput, done);
  }

  @Override
  public void expectDrain(long delayNanos) {
    if (current != null && current.up) {
      current.connection.expectDrain(delayNanos);
    }
  }

  @Override
  public void fence() {
    if (current != null && current.up) {
      current.connection.fence();
    }
  }

  @Override
  public void reconnect() {
    if (current != null && current.up && current.connection.worthRenewing()) {
      current.replace("the peer has gone mute");
    }
  }

  @Override
  public void suspend() {
    if (current != null && current.up) {
      suspended = true;
      drop();
      loop.execute(() -> gate.changed(State.IDLE, ""));
    }
  }

  @Override
  public void resume() {
    if (suspended) {
      suspended = false;
      resuming = true;
      changeoverUntil = loop.nanoTime() + CHANGEOVER;
      loop.execute(() -> reopen(""));
    }
  }

  @Override
  public CompletableFuture<?> close() {
    gate.close();
    slowOpening.cancel();
    drop();
    return released;
  }

  boolean carrier() {
    return current != null && current.up && current.connection.carrier();
  }

  private void connect() {
    if (gate.isOpen() && gate.maySend()) {
      var attempt = new Attempt(connections.get());
      current = attempt;
      try {
        attempt.connection.open(attempt);
      } catch (RuntimeException | Error e) {
        // Above all a thread that cannot be started, which a later try may be granted.
        attempt.failed(PortFaults.hostFailed(e));
      }
    }
  }

  /** A connection that has been released holds neither input nor output. */
  private void askOrAwaitRelease(BiConsumer<Connection, Runnable> request, Runnable done) {
    Attempt attempt = current;
    if (attempt == null || !attempt.up) {
      onceReleased(done);
      return;
    }
    Runnable once =
        new Runnable() {
          @Override
          public void run() {
            if (attempt.open.remove(this)) {
              done.run();
            }
          }
        };
    attempt.open.add(once);
    request.accept(attempt.connection, once);
  }

  private void onceReleased(Runnable task) {
    released.whenComplete((free, failure) -> loop.execute(task));
  }

  /** Requests wait for a link that is opening, so that must not last. */
  private void watchOpening() {
    slowOpening.cancel();
    slowOpening =
        loop.schedule(
            LONGEST_OPENING,
            () ->
                gate.failedToOpen(
                    "the link has not opened within 10 s; check the name server, or the adapter and its driver"));
  }

  private void drop() {
    timer.cancel();
    Attempt attempt = current;
    if (attempt != null) {
      current = null;
      attempt.judge();
      released = attempt.connection.close();
      List.copyOf(attempt.open).forEach(this::onceReleased);
    }
  }

  private void reopen(String cause) {
    connectOnceReleased();
    watchOpening();
    gate.opening(cause);
  }

  private void retryLater(String cause) {
    if (gate.isOpen()) {
      timer = loop.schedule(retry, this::connectOnceReleased);
      retry = Math.min(2 * retry, LONGEST_RETRY);
      gate.changed(State.DOWN, cause);
    }
  }

  /** A serial port, a fixed local port and many a gateway take one user at a time. */
  private void connectOnceReleased() {
    onceReleased(this::connect);
  }

  /** Hears from one connection, and ignores it once it has been dropped. */
  private final class Attempt implements Connection.Events {
    private final Connection connection;

    /** What is to run when the connection has discarded or drained. */
    private final List<Runnable> open = new ArrayList<>();

    private boolean up;
    private long upSince;
    private boolean asked;
    private boolean answered;

    Attempt(Connection connection) {
      this.connection = connection;
    }

    @Override
    public void opened() {
      if (current != this) {
        return;
      }
      if (resuming && falseStarts < MOST_FALSE_STARTS) {
        // If another master has the only connection, the peer may accept this one and close it.
        timer = loop.schedule(SHORTEST_IDLE_LIMIT, this::goUp);
      } else if (falseStarts < MOST_FALSE_STARTS) {
        goUp();
      } else {
        // A peer that accepts only to close again must not make the link flap.
        timer = loop.schedule(proof, this::goUp);
      }
    }

    @Override
    public void received(byte[] bytes) {
      if (current == this && !up && gate.wantsEveryByte()) {
        // Bytes that were dropped here would leave the rest of the stream out of step.
        timer.cancel();
        goUp();
      }
      if (current == this && up) {
        answered |= asked;
        everAnswered |= asked;
        gate.received(bytes);
      }
    }

    @Override
    public void failed(String cause) {
      if (current != this) {
        return;
      }
      if (loop.nanoTime() - changeoverUntil < 0 && !answered) {
        drop();
        timer = loop.schedule(FIRST_RETRY, ReopeningLink.this::connectOnceReleased);
        loop.execute(() -> gate.opening(cause));
        return;
      }
      long lasted = loop.nanoTime() - upSince;
      if (up && !asked && everAnswered && lasted >= SHORTEST_IDLE_LIMIT) {
        proof = Math.min(PROOF, lasted / 2);
      } else if (up) {
        falseStarts++;
      }
      drop();
      boolean atOnce = up && falseStarts < MOST_FALSE_STARTS;
      loop.execute(atOnce ? () -> reopen(cause) : () -> retryLater(cause));
    }

    @Override
    public void replace(String cause) {
      if (current == this) {
        changeoverUntil = loop.nanoTime() + CHANGEOVER;
        drop();
        loop.execute(() -> reopen(cause));
      }
    }

    @Override
    public void hung(String cause) {
      if (current == this) {
        drop();
        loop.execute(() -> retryLater(cause));
      }
    }

    @Override
    public Listener listener() {
      return gate;
    }

    /** Notes, at its end, whether the connection has worked. */
    private void judge() {
      if (up && (answered || loop.nanoTime() - upSince >= PROOF)) {
        falseStarts = 0;
        retry = FIRST_RETRY;
      }
    }

    private void goUp() {
      up = true;
      resuming = false;
      upSince = loop.nanoTime();
      slowOpening.cancel();
      gate.changed(State.UP, "");
    }
  }
}
