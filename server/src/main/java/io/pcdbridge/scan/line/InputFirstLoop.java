package io.pcdbridge.scan.line;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.core.time.Loop;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * A loop whose timers run only after all the input that this host had received when they fell due.
 * Whatever concludes something from silence must wait on this, since any thread can be held up.
 *
 * @param source hands over the waiting input, then runs what it is given
 */
public record InputFirstLoop(Loop loop, Link link, Consumer<Runnable> source) implements Loop {
  public InputFirstLoop(Loop loop, Link link) {
    this(loop, link, link::drainInput);
  }

  /** The same for one caller of a link that listens. */
  public InputFirstLoop of(Peer caller) {
    return new InputFirstLoop(loop, link, caller::drainInput);
  }

  @Override
  public Timer schedule(long delayNanos, Runnable task) {
    var cancelled = new AtomicBoolean();
    Runnable unlessCancelled =
        () -> {
          if (!cancelled.get()) {
            task.run();
          }
        };
    link.expectDrain(delayNanos);
    Timer due = loop.schedule(delayNanos, () -> source.accept(unlessCancelled));
    return () -> {
      cancelled.set(true);
      due.cancel();
    };
  }

  @Override
  public void execute(Runnable task) {
    loop.execute(task);
  }

  @Override
  public long nanoTime() {
    return loop.nanoTime();
  }

  @Override
  public long epochMillis() {
    return loop.epochMillis();
  }
}
