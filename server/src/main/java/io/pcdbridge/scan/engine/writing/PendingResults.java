package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** One client request's writes to one device, or one method call, and their results so far. */
public final class PendingResults {
  static final Result NOT_SENT_IN_TIME =
      new Result(Quality.NO_COMMUNICATION, "not sent: the line was not free in time");
  public static final Result RETIRED =
      new Result(
          Quality.NO_COMMUNICATION,
          "not sent: the configuration changed, or the server is stopping");
  public static final Result STANDBY =
      new Result(Quality.NO_COMMUNICATION, "not sent: this server is on standby");
  public static final Result TOO_MANY =
      new Result(Quality.TOO_MANY_OPERATIONS, "not sent: too many writes are waiting already");

  private static final AtomicLong NUMBERS = new AtomicLong();
  private static final Duration LONGEST_PATIENCE = Duration.ofHours(1);

  private final CompletableFuture<List<Result>> future = new CompletableFuture<>();
  final long deadline;

  /** Calls are numbered as they come, which orders a broadcast among the writes to devices. */
  final long number = NUMBERS.incrementAndGet();

  private final Result[] results;
  private final boolean[] begun;
  private final BooleanSupplier stoodBy;
  private int open;

  /** Once {@code stoodBy} says so, that is given as the cause of a failure on the line. */
  public PendingResults(int size, long now, Duration patience, BooleanSupplier stoodBy) {
    this.stoodBy = stoodBy;
    deadline =
        now + (patience.compareTo(LONGEST_PATIENCE) > 0 ? LONGEST_PATIENCE : patience).toNanos();
    results = new Result[size];
    begun = new boolean[size];
    open = size;
    if (size == 0) {
      future.complete(List.of());
    }
  }

  /** Only to be read: a caller who gives up must not complete it. */
  public CompletableFuture<List<Result>> future() {
    return future;
  }

  static Result faulty(String cause) {
    return new Result(Quality.DEVICE_FAILURE, "not sent: " + cause);
  }

  boolean isSettled(int index) {
    return results[index] != null;
  }

  /** Whether a part of this write is in the device already. */
  boolean hasBegun(int index) {
    return begun[index];
  }

  void begin(int index) {
    begun[index] = true;
  }

  /** The first result given for a write stands. */
  void settle(int index, Result given) {
    if (isSettled(index)) {
      return;
    }
    Result result = explain(given);
    boolean torn = begun[index] && result.quality() != Quality.GOOD;
    // Any other status would promise that the device is as it was.
    results[index] =
        torn ? new Result(Quality.TIMEOUT, "written in part; the rest: " + result.cause()) : result;
    if (--open == 0) {
      future.complete(List.of(results));
    }
  }

  public void settleAll(Result result) {
    for (int i = 0; i < results.length; i++) {
      settle(i, result);
    }
  }

  private Result explain(Result result) {
    if (result.quality() == Quality.NO_COMMUNICATION && stoodBy.getAsBoolean()) {
      return STANDBY;
    }
    return result.quality() == Quality.TIMEOUT && stoodBy.getAsBoolean()
        ? new Result(Quality.TIMEOUT, result.cause() + "; this server has gone on standby")
        : result;
  }
}
