package io.pcdbridge.redundancy;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** This server's place in its pair. Any thread may call, and no call blocks. */
public interface Pair {
  /** For a server without a {@code redundancy} block, which is always active. */
  Pair SINGLE = new SingleServer();

  /**
   * Whether this server may use the plant at this instant. It reads the clock, so it is right even
   * just after a freeze, when no listener has been told yet. It is cheap enough for each telegram.
   */
  boolean isActive();

  PairStatus status();

  /**
   * Tells the listener of each later change of the status, in order, on the thread that renews the
   * lease. So it must not block.
   *
   * @return ends the calls
   */
  Runnable listen(Consumer<PairStatus> listener);

  /**
   * Makes the partner active. Always completes normally, once the outcome is known.
   *
   * @param cause for the status, the log and the event
   */
  CompletableFuture<HandoverOutcome> handOver(String cause);
}
