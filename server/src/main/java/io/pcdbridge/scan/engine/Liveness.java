package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.DeviceStatus;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Probes a device that is idle, to keep its status true, or demoted, to see it return. */
final class Liveness {
  private final Loop loop;
  private final Health health;
  private final Dialogue dialogue;
  private final IntFunction<@Nullable Span> wanted;
  private final Runnable changed;
  private final Backoff backoff = new Backoff();
  private Loop.Timer timer = Loop.Timer.NONE;
  private boolean due = true;
  private boolean probeIgnored;
  private int probes;

  /** Takes from {@code wanted}, by turn, a span that some client wants, if there is one. */
  Liveness(
      Loop loop,
      Health health,
      Dialogue dialogue,
      IntFunction<@Nullable Span> wanted,
      Runnable changed) {
    this.loop = loop;
    this.health = health;
    this.dialogue = dialogue;
    this.wanted = wanted;
    this.changed = changed;
  }

  boolean isDue() {
    return due && health.state() != DeviceStatus.State.CUT_OFF;
  }

  void probe() {
    if (health.isDown()) {
      probeIn(backoff.next());
      dialogue.send(new Fetch(nextGuess(), 1, end -> {}));
    } else {
      probeIn(Backoff.LONGEST);
      Span span = probeIgnored ? dialogue.lastAnswered() : null;
      dialogue.send(dialogue.fetch(span, end -> probeIgnored |= end instanceof Fetch.Ignored));
    }
  }

  void cameOnline() {
    backoff.reset();
    probes = 0;
    probeIn(Backoff.LONGEST);
  }

  void wentOffline() {
    probeIn(backoff.next());
  }

  void probeNow() {
    due = true;
  }

  void close() {
    timer.cancel();
    due = false;
  }

  /**
   * Mostly the read that it last answered. But a new program may ignore that one, and some devices
   * ignore the driver's probe, so every other probe is something else.
   */
  private @Nullable Span nextGuess() {
    int turn = probes++;
    if (turn % 2 == 0 && health.everHeard()) {
      return dialogue.lastAnswered();
    }
    return turn % 4 == 3 ? null : wanted.apply(turn / 2);
  }

  private void probeIn(long nanos) {
    due = false;
    timer.cancel();
    timer = loop.schedule(nanos, this::waited);
  }

  private void waited() {
    long idle = loop.nanoTime() - dialogue.heardAt();
    if (health.state() == DeviceStatus.State.ONLINE && idle < Backoff.LONGEST) {
      probeIn(Backoff.LONGEST - idle);
    } else {
      due = true;
      changed.run();
    }
  }
}
