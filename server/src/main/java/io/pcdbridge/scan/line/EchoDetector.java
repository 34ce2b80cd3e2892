package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Telegram;
import java.nio.ByteBuffer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether the adapter returns what we send. That matters because some acknowledgements equal their
 * request byte for byte, so that an echo would confirm a write to a device that is off.
 */
final class EchoDetector {
  private static final Logger LOG = LoggerFactory.getLogger(EchoDetector.class);

  /** So many replies in a row with no echo before them rule it out, however noisy the line is. */
  static final int REPLIES_FOR_PROOF = 3;

  private enum Known {
    UNKNOWN,
    PRESENT,
    ABSENT
  }

  private final String channel;
  private final boolean configured;
  private Known known;
  private boolean warned;
  private boolean seenLately;
  private int repliesWithout;

  EchoDetector(String channel, boolean configured) {
    this.channel = channel;
    this.configured = configured;
    known = configured ? Known.PRESENT : Known.UNKNOWN;
  }

  static boolean answersItself(Telegram<?> telegram) {
    try {
      return telegram.decode(ByteBuffer.wrap(telegram.encode(0).bytes()), 0)
          instanceof Decoded.Reply;
    } catch (RuntimeException | Error driverFault) {
      // It will be reported when the telegram is sent or its reply judged.
      return false;
    }
  }

  boolean unknown() {
    return known == Known.UNKNOWN;
  }

  boolean ruledOut() {
    return known == Known.ABSENT;
  }

  /** The adapter may have been swapped while the link was down. */
  void forget() {
    known = configured ? Known.PRESENT : Known.UNKNOWN;
    seenLately = false;
    repliesWithout = 0;
  }

  /** Whether the copy of the request that came back may have been its acknowledgement. */
  boolean mayHaveHiddenReplyTo(Attempt attempt) {
    return attempt.echoed && !seenLately && answersItself(attempt.exchange.telegram);
  }

  void seen(Attempt attempt) {
    attempt.echoed = true;
    if (seenLately || answersItself(attempt.exchange.telegram)) {
      return;
    }
    seenLately = true;
    repliesWithout = 0;
    known = Known.PRESENT;
    if (!configured) {
      warnOnce("the adapter returns what we send, and this echo is skipped; set `echo = true`");
    }
  }

  void replied(Attempt attempt) {
    if (attempt.echoed) {
      return;
    }
    seenLately = false;
    repliesWithout = Math.min(repliesWithout + 1, REPLIES_FOR_PROOF);
    // A stray byte or two cannot be what is left of a damaged echo. More can, but not each time.
    boolean clean = attempt.skippedBytes < attempt.request.length / 2;
    if (!clean && repliesWithout < REPLIES_FOR_PROOF) {
      return;
    }
    if (known == Known.UNKNOWN) {
      known = Known.ABSENT;
    } else if (configured) {
      warnOnce("`echo = true` is set, but a reply came with no echo before it; remove the setting");
    }
  }

  /** What to add to the cause of a timeout. */
  String remark(Attempt attempt) {
    return attempt.echoed && !configured ? "; only the echo of the request came back" : "";
  }

  private void warnOnce(String message) {
    if (!warned) {
      warned = true;
      LOG.warn("Channel {}: {}", channel, message);
    }
  }
}
