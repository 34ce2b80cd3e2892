package io.pcdbridge.core.link;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.time.Loop;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A serial port from its opening to its closing. The loop never touches it: one thread opens, reads
 * and closes it, and another writes.
 */
final class SerialConnection implements Connection {
  /** A thread that takes longer over a discard or a drain is blocked, or is not being run. */
  private static final Duration PATIENCE = Duration.ofMillis(750);

  private final LinkSettings settings;
  private final String name;
  private final Loop loop;
  private final Port.Opener opener;
  private final PortReader reader;
  private final CompletableFuture<Boolean> released = new CompletableFuture<>();
  private volatile @Nullable PortWriter writer;
  private @Nullable Events events;

  SerialConnection(LinkSettings settings, Loop loop, Port.Opener opener) {
    this.settings = settings;
    this.loop = loop;
    this.opener = opener;
    name = settings.address().target();
    reader = new PortReader(loop, settings.modem().isPresent());
  }

  @Override
  public void open(Events events) {
    var thread = new Thread(() -> run(events), "reader " + name);
    thread.setDaemon(true);
    thread.start();
    this.events = events;
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    requireNonNull(writer).send(frame, taken);
  }

  @Override
  public void discardOutput(Runnable done) {
    requireNonNull(writer).discard(orHung(done, PortFaults::takesNoBytes));
  }

  @Override
  public void drainInput(Runnable done) {
    reader.drain(orHung(done, PortFaults::unread));
  }

  @Override
  public void expectDrain(long delayNanos) {
    reader.expectDrain(delayNanos);
  }

  @Override
  public boolean worthRenewing() {
    return false;
  }

  @Override
  public boolean carrier() {
    return reader.carrier();
  }

  @Override
  public CompletableFuture<?> close() {
    reader.stop();
    Optional.ofNullable(writer).ifPresent(PortWriter::stop);
    return events == null ? CompletableFuture.completedFuture(true) : released;
  }

  private Runnable orHung(Runnable done, UnaryOperator<String> cause) {
    Loop.Timer patience =
        loop.schedule(PATIENCE.toNanos(), () -> requireNonNull(events).hung(cause.apply(name)));
    return () -> {
      patience.cancel();
      done.run();
    };
  }

  private void run(Events events) {
    try {
      serve(opener.open(name, settings.format(), settings.keying().rs485()), events);
    } catch (IOException e) {
      loop.execute(() -> events.failed(String.valueOf(e.getMessage())));
    } catch (RuntimeException | Error e) {
      loop.execute(() -> events.failed(PortFaults.hostFailed(e)));
    } finally {
      released.complete(true);
    }
  }

  private void serve(Port port, Events events) throws IOException {
    var writing = new PortWriter(settings, port, loop, events);
    try {
      writing.start();
      writer = writing;
      loop.execute(events::opened);
      reader.run(port, events::received);
    } finally {
      // Closed under a call, the port's descriptor could be another file's when the call goes on.
      // So the writer gets time to end, and only one that stays blocked is freed by the closing.
      writing.stop();
      port.discard();
      writing.awaitEnd(PATIENCE.toMillis());
      port.close();
      writing.awaitEnd(0);
    }
  }
}
