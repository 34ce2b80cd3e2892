package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds the next request back until the line has been silent for as long as it needs. */
final class SendGap {
  private final Loop loop;
  private final long pause;
  private @Nullable Exchange waiting;
  private Loop.Timer timer = Loop.Timer.NONE;
  private long lastByteAt;

  SendGap(Loop loop, Duration pause) {
    this.loop = loop;
    this.pause = pause.toNanos();
    lastByteAt = loop.nanoTime();
  }

  long before(Timing timing) {
    return timing.gap() + pause;
  }

  long lastByteAt() {
    return lastByteAt;
  }

  /** Bytes have gone out or come in. */
  void restart() {
    lastByteAt = loop.nanoTime();
  }

  boolean isWaiting() {
    return waiting != null;
  }

  /** Passes the exchange on when its time has come, which may be at once. */
  void await(Exchange exchange, Consumer<Exchange> then) {
    waiting = exchange;
    // A babbling line never falls silent. Then the request takes its chance.
    await(exchange, loop.nanoTime() + before(exchange.timing) + exchange.timing.timeout(), then);
  }

  /** Gives back the exchange that is waiting, if one is. */
  Optional<Exchange> cancel() {
    Optional<Exchange> cancelled = Optional.ofNullable(waiting);
    timer.cancel();
    waiting = null;
    return cancelled;
  }

  private void await(Exchange exchange, long latest, Consumer<Exchange> then) {
    long wait = Math.min(lastByteAt + before(exchange.timing), latest) - loop.nanoTime();
    if (wait > 0) {
      timer = loop.schedule(wait, () -> await(exchange, latest, then));
    } else {
      waiting = null;
      then.accept(exchange);
    }
  }
}
