package io.pcdbridge.scan.line;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.plant.Channel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a line quiet after a request has gone unanswered: until its bytes have left this host or
 * been discarded, and until a late reply to it has come and been dropped.
 */
final class QuietPeriod {
  private final Link link;
  private final boolean numbered;
  private final boolean madeForNetworks;

  private final InputFirstLoop loop;
  private final Runnable ended;
  private final Queue<Runnable> awaitingDiscard = new ArrayDeque<>();
  private int discards;
  private int waits;

  /**
   * The latest unanswered command that may still wait in the TCP send buffer, or null. Only where
   * requests are numbered, and so the line is not kept quiet.
   */
  private @Nullable SendStamp unconfirmed;

  QuietPeriod(Channel channel, InputFirstLoop loop, Runnable ended) {
    this.link = loop.link();
    this.numbered = channel.protocol().numbered();

    this.madeForNetworks = channel.protocol().madeForNetworks();
    this.loop = loop;
    this.ended = ended;
  }

  boolean isOn() {
    return discards > 0 || waits > 0;
  }

  void keepQuiet(long nanos) {
    waits++;
    loop.schedule(
        nanos,
        () -> {
          waits--;
          ended.run();
        });
  }

  void unanswered(Attempt attempt) {
    Exchange exchange = attempt.exchange;
    if (numbered) {
      unconfirmed = exchange.command ? attempt.sending : unconfirmed;
      return;
    }
    // Cut short by the link, the attempt keeps the rest of its time: a converter may reconnect.
    long rest =
        attempt.taken ? Math.max(0, attempt.dueAt - loop.nanoTime()) : exchange.longestWait();
    // A reply that has no number and no checksum is best lost with its connection.
    clear(
        exchange.command || madeForNetworks ? link::discardOutput : link::finishOutput,
        () -> keepQuiet(rest + exchange.timing.timeout()));
  }

  /** A connection keeps its order, so all that went before an answered request has left too. */
  void answered(SendStamp request) {
    if (unconfirmed != null && request.number() > unconfirmed.number()) {
      unconfirmed = null;
    }
  }

  void newConnection() {
    unconfirmed = null;
  }

  /** See {@link Line#recallCommands}. */
  void recallCommands(Runnable then) {
    if (unconfirmed != null) {
      unconfirmed = null;
      clear(link::discardOutput, then);
    } else if (discards > 0) {
      awaitingDiscard.add(then);
    } else {
      then.run();
    }
  }

  /** Runs the task once nothing at all that was sent can still leave this host. */
  void emptyOutput(Runnable then) {
    recallCommands(() -> clear(link::finishOutput, then));
  }

  private void clear(Consumer<Runnable> how, Runnable then) {
    discards++;
    awaitingDiscard.add(then);
    how.accept(this::discarded);
  }

  /** In a turn of its own, since a link may say so while the exchange is still being ended. */
  private void discarded() {
    loop.execute(
        () -> {
          while (discards == 1 && !awaitingDiscard.isEmpty()) {
            awaitingDiscard.remove().run();
          }
          discards--;
          ended.run();
        });
  }
}
