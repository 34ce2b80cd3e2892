package io.pcdbridge.scan.line;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import org.jspecify.annotations.Nullable;

/**
 * Says when a link has left the wire to the channel's other link. Both may end on one RS-485 wire.
 * There each reply in a serial framing arrives on both, and on the other link perhaps much later.
 */
final class WireRelease {
  private final Loop loop;
  private final QuietPeriod guard;
  private final SendGap gap;
  private final boolean numbered;
  private final boolean serialFraming;

  /** That of the last request. No link that works delays a frame for longer. */
  private long timeout;

  /** Until then a reply to a request that was given up may still come. */
  private long lateUntil;

  /** The last request that may still be in this host although the line is idle, or null. */
  private @Nullable Attempt unsure;

  WireRelease(Channel channel, Loop loop, QuietPeriod guard, SendGap gap) {
    this.loop = loop;
    this.guard = guard;
    this.gap = gap;
    numbered = channel.protocol().numbered();
    serialFraming = !channel.protocol().madeForNetworks();
    lateUntil = loop.nanoTime();
    timeout =
        channel.devices().stream()
            .filter(Device::isPolled)
            .mapToLong(device -> FailedTelegram.unless(device.polled()::probe).timing().timeout())
            .min()
            .orElse(0);
  }

  void ended(Attempt attempt, ExchangeResult ending) {
    boolean broadcast = !attempt.exchange.telegram.expectsReply();
    timeout = Math.max(broadcast ? timeout : 0, attempt.exchange.timing.timeout());
    if (ending.silence() != null
        || !(ending instanceof ExchangeResult.Replied replied)
        || !replied.first().equals(replied.last())) {
      expectLate(Math.max(0, attempt.dueAt - loop.nanoTime()) + timeout);
      // After any other request the quiet period has emptied the link.
      unsure = numbered || broadcast ? attempt : unsure;
    } else if (unsure != null && attempt.sending.number() > unsure.sending.number()) {
      unsure = null;
      expectLate(timeout);
    }
  }

  /**
   * Only while the link is idle.
   *
   * @param other the loop of the other link, whose input up to then is not for its requests
   */
  void await(InputFirstLoop other, Runnable then) {
    if (unsure != null) {
      long wait = unsure.exchange.longestWait() + timeout;
      unsure = null;
      guard.emptyOutput(
          () -> {
            expectLate(wait);
            await(other, then);
          });
      return;
    }
    if (serialFraming) {
      expectLate(gap.lastByteAt() + timeout - loop.nanoTime());
    }
    other.schedule(Math.max(0, lateUntil - loop.nanoTime()), then);
  }

  private void expectLate(long nanos) {
    long until = loop.nanoTime() + nanos;
    lateUntil = until - lateUntil > 0 ? until : lateUntil;
  }
}
