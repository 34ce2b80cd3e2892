package io.pcdbridge.redundancy;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A server that is not one of a pair. */
final class SingleServer implements Pair {
  @Override
  public boolean isActive() {
    return true;
  }

  @Override
  public PairStatus status() {
    return new PairStatus(
        PairStatus.Cause.NO_PAIR,
        "this server has no `redundancy` block",
        Instant.EPOCH,
        Optional.empty(),
        List.of(),
        List.of());
  }

  @Override
  public Runnable listen(Consumer<PairStatus> listener) {
    return () -> {};
  }

  @Override
  public CompletableFuture<HandoverOutcome> handOver(String cause) {
    return CompletableFuture.completedFuture(
        new HandoverOutcome(HandoverOutcome.Kind.NO_PAIR, status().detail()));
  }
}
