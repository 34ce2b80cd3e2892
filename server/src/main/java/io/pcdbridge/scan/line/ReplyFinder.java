package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.Trace;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds, in the received bytes, the replies to the requests that are outstanding. */
final class ReplyFinder {
  /** A reply and the attempt that it ends. */
  record Match(Attempt attempt, Outcome<?> outcome) {}

  private static final int MOST_BROADCASTS = 16;

  private final ReceiveBuffer inbox = new ReceiveBuffer();
  private long possibleReplies;

  /** Sent since the last reply, newest first. Nothing shows when they have left the port. */
  private final Deque<byte[]> broadcasts = new ArrayDeque<>();

  private final boolean mayEcho;
  private final EchoDetector echo;
  private final TrafficTap traffic;
  private final MixedUpNumbers numbers;

  ReplyFinder(Channel channel, EchoDetector echo, TrafficTap traffic) {
    this.mayEcho = !channel.protocol().madeForNetworks();
    this.numbers = new MixedUpNumbers(channel);
    this.echo = echo;
    this.traffic = traffic;
  }

  boolean numbersAreMixedUp() {
    return numbers.found();
  }

  long possibleReplies() {
    return possibleReplies;
  }

  void mayHaveDroppedReply() {
    possibleReplies++;
  }

  void broadcastSent(byte[] frame) {
    broadcasts.addFirst(frame);
    if (broadcasts.size() > MOST_BROADCASTS) {
      broadcasts.removeLast();
    }
  }

  void add(byte[] bytes) {
    inbox.add(bytes);
  }

  /** Drops what is waiting, and says whether there was anything. */
  boolean clear(String why) {
    boolean any = inbox.size() > 0;
    if (any) {
      // One byte alone is what a transmitter leaves when it switches.
      possibleReplies += inbox.size() > 1 ? 1 : 0;
      take(inbox.size(), Trace.Kind.DROPPED, () -> why);
    }
    return any;
  }

  /** What is waiting was the reply after all, since nothing more has come. */
  void takeAllAsReply(Attempt attempt, Outcome<?> outcome) {
    if (inbox.size() > 0) {
      take(inbox.size(), Trace.Kind.REPLY, describe(attempt, outcome));
    }
  }

  /** The next reply, or null until more bytes come. */
  @Nullable Match next(List<Attempt> outstanding) {
    outstanding.forEach(attempt -> attempt.begun = null);
    while (inbox.size() > 0 && !outstanding.isEmpty()) {
      int before = inbox.size();
      Match match = passBroadcastEcho() ? null : judgeHead(outstanding);
      if (match != null || inbox.size() == before) {
        return match;
      }
    }
    return null;
  }

  /** It has a good CRC, and in S-Bus so has any row of such frames: that could pass for a reply. */
  private boolean passBroadcastEcho() {
    for (byte[] frame : broadcasts) {
      if (inbox.size() >= frame.length && inbox.startsLike(frame)) {
        take(frame.length, Trace.Kind.DROPPED, () -> "late echo of a broadcast");
        return true;
      }
    }
    return false;
  }

  private @Nullable Match judgeHead(List<Attempt> outstanding) {
    Attempt skipper = outstanding.get(0);
    Decoded.Skip<?> skip = null;
    boolean wait = false;
    for (Attempt attempt : outstanding) {
      Decoded<?> decoded = attempt.decode(inbox.view());
      if (looksLikeEcho(attempt, decoded)) {
        passEcho(attempt, decoded);
        return null;
      } else if (decoded instanceof Decoded.Reply<?> reply) {
        take(reply.length(), Trace.Kind.REPLY, describe(attempt, reply.outcome()));
        broadcasts.clear();
        var match = new Match(attempt, reply.outcome());
        numbers.replied(match);
        return match;
      } else if (decoded instanceof Decoded.Incomplete<?> begun) {
        attempt.begun = begun;
        wait = true;
      } else if (skip == null || skip.kind() == Decoded.Kind.FOREIGN) {
        skip = (Decoded.Skip<?>) decoded;
        skipper = attempt;
      }
    }
    if (skip != null && !wait) {
      boolean ownFrame =
          skipper.skippedBytes == 0 || (skip.kind() == Decoded.Kind.FOREIGN && skip.length() > 1);
      skipper.skipped(skip);
      numbers.stray(inbox.view());
      possibleReplies += skip.length() > 1 || skip.kind() != Decoded.Kind.NOISE ? 1 : 0;
      if (ownFrame || skipper.hint == null) {
        take(skip.length(), Trace.Kind.DROPPED, skip::cause);
      } else {
        int length = available(skip.length());
        traffic.droppedMore(
            inbox.array(), inbox.start(), length, skip.cause(), skipper.hint.cause());
        inbox.drop(length);
      }
    }
    return null;
  }

  private boolean looksLikeEcho(Attempt attempt, Decoded<?> decoded) {
    if (!mayEcho || attempt.echoed) {
      return false;
    }
    if (!(decoded instanceof Decoded.Reply<?> reply)) {
      return inbox.startsLike(attempt.request);
    }
    return !echo.ruledOut()
        && (EchoDetector.repeatsRequest(reply, attempt.exchange.telegram)
            || (!echo.unlikely() && inbox.startsLike(attempt.request)));
  }

  private void passEcho(Attempt attempt, Decoded<?> decoded) {
    if (inbox.size() >= attempt.request.length) {
      take(attempt.request.length, Trace.Kind.DROPPED, () -> "echo of the request");
      echo.seen(attempt);
    } else if (echo.unlikely() && decoded instanceof Decoded.Incomplete<?> begun) {
      attempt.begun = begun;
    }
  }

  private void take(int length, Trace.Kind kind, Supplier<String> meaning) {
    int taken = available(length);
    traffic.passed(kind, inbox.array(), inbox.start(), taken, meaning);
    inbox.drop(taken);
  }

  private int available(int length) {
    return Math.max(1, Math.min(length, inbox.size()));
  }

  /** It may be kept for long, so it holds neither the attempt nor the values of the answer. */
  private static Supplier<String> describe(Attempt attempt, Outcome<?> outcome) {
    Telegram<?> telegram = attempt.exchange.telegram;
    return outcome instanceof Outcome.Refused<?> refused
        ? () -> Attempt.about("refusal of", telegram.meaning()) + ": " + refused.cause()
        : () -> Attempt.about("answer to", telegram.meaning());
  }
}
