package io.pcdbridge.scan.line;

import io.pcdbridge.core.link.Link;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * Keeps a line quiet after a request has gone unanswered: until that request can no longer leave
 * this host, and until a late reply to it has come and been dropped.
 */
final class Guard {
  private final Link link;
  private final DrainingLoop loop;
  private final Runnable ended;
  private final Queue<Runnable> awaitingDiscard = new ArrayDeque<>();
  private int discards;
  private int waits;

  Guard(Link link, DrainingLoop loop, Runnable ended) {
    this.link = link;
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

  /** Has the link drop its unsent output, then runs the task. */
  void discard(Runnable then) {
    discards++;
    awaitingDiscard.add(then);
    link.discardOutput(this::discarded);
  }

  /** Runs the task once no discard is under way, which may be at once. */
  void afterDiscards(Runnable task) {
    if (discards == 0) {
      task.run();
    } else {
      awaitingDiscard.add(task);
    }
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
