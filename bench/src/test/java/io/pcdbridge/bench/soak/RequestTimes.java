package io.pcdbridge.bench.soak;

import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Tells how early the request that the stations are working on may have been written. When it was
 * read says nothing, since this process can stand still too. Lives on the stations' loop, and
 * counts that loop's progress in beats, which stand still with it.
 */
final class RequestTimes {
  private static final long BEAT_NANOS = Duration.ofMillis(10).toNanos();

  /** A socket that is looked at between any two beats is accepted and read within so many. */
  private static final int BEATS_TO_READ = 4;

  /** The stations have dealt with a request after so many, time on the wire included. */
  private static final int BEATS_TO_ANSWER = 8;

  private record Arrival(long beat, long writtenAfter) {}

  private final Loop loop;
  private final Deque<Long> beatTimes = new ArrayDeque<>();
  private final Deque<Arrival> recent = new ArrayDeque<>();
  private long beats;
  private volatile boolean ended;

  RequestTimes(Loop loop) {
    this.loop = loop;
    beatTimes.add(loop.nanoTime());
    loop.schedule(BEAT_NANOS, this::beat);
  }

  /** Notes bytes from the server, which came through this terminal or else through a socket. */
  void note(@Nullable PseudoTerminal terminal) {
    recent.add(
        new Arrival(beats, terminal == null ? beatTimes.element() : terminal.writtenAfter()));
  }

  /** A {@link System#nanoTime}, or none if no request has come lately. */
  OptionalLong writtenAfter() {
    return recent.isEmpty() ? OptionalLong.empty() : OptionalLong.of(recent.element().writtenAfter);
  }

  void end() {
    ended = true;
  }

  private void beat() {
    beats++;
    beatTimes.add(loop.nanoTime());
    if (beatTimes.size() > BEATS_TO_READ) {
      beatTimes.remove();
    }
    recent.removeIf(arrival -> beats - arrival.beat > BEATS_TO_ANSWER);
    if (!ended) {
      loop.schedule(BEAT_NANOS, this::beat);
    }
  }
}
