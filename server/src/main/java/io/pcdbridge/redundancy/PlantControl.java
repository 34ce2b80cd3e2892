package io.pcdbridge.redundancy;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * How the lease keeper drives the engine, which starts on standby. The calls come on the keeper's
 * loop and must not block. {@code activate} and {@code standBy} alternate, and {@code activate}
 * never comes before the last {@code standBy} has completed.
 */
public interface PlantControl {
  /**
   * Opens the links. {@link Pair#isActive} is already true.
   *
   * @param leaseHolds the check before each telegram of this activation, for any thread. Unlike
   *     {@link Pair#isActive} it stays true during an orderly {@link #standBy}. Once false it stays
   *     false, and {@code standBy} follows
   */
  void activate(BooleanSupplier leaseHolds);

  /**
   * Turns the values Bad and closes the links. {@link Pair#isActive} is already false.
   *
   * @return completes once the telegram under way has had its reply or its timeout, every link is
   *     closed and nothing can leave any more. The partner may then send at once
   */
  CompletableFuture<Void> standBy();

  /** The longest that a line can stay busy after a telegram was allowed. Asked often. */
  Duration longestReply();
}
