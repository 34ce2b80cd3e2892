package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.Exchange;
import io.pcdbridge.scan.line.ExchangeResult;
import io.pcdbridge.scan.line.Line;
import java.util.function.Consumer;

/**
 * Tells a dead gateway from a dead station behind it. After any silence on the channel all traffic
 * waits while the gateway itself is asked, so that its fault is found once, not once per station.
 */
final class GatewayProbe {
  private final Telegram<?> probe;
  private final int attempts;
  private final Loop loop;
  private final Runnable wake;
  private final Backoff backoff = new Backoff();
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean inDoubt;
  private boolean waiting;
  private int silences;

  GatewayProbe(Telegram<?> probe, int attempts, Loop loop, Runnable wake) {
    this.probe = probe;
    this.attempts = attempts;
    this.loop = loop;
    this.wake = wake;
  }

  boolean inDoubt() {
    return inDoubt;
  }

  boolean isDead() {
    return silences >= attempts;
  }

  void requestProbe() {
    inDoubt = true;
  }

  void clear() {
    inDoubt = false;
    waiting = false;
    silences = 0;
    timer.cancel();
    backoff.reset();
  }

  /** Sends the probe, if it is time for one. */
  boolean probe(Line line, CounterSet counterSet, Consumer<ExchangeResult> ended) {
    if (waiting) {
      return false;
    }
    waiting = true;
    line.send(
        new Exchange(
            probe,
            false,
            counterSet,
            () -> true,
            ending -> {
              probed(ending);
              ended.accept(ending);
            }));
    return true;
  }

  private void probed(ExchangeResult ending) {
    silences += inDoubt && ending instanceof ExchangeResult.Silent && !isDead() ? 1 : 0;
    waiting = isDead();
    if (waiting) {
      timer.cancel();
      timer =
          loop.schedule(
              backoff.next(),
              () -> {
                waiting = false;
                wake.run();
              });
    }
  }
}
