package io.pcdbridge.access;

import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one way to write tags for a user: check the right, write, and add to the audit log. */
public final class TagWriter {
  private final @Nullable AuditLog log;

  /** The writes of one request to one device, and their positions in the request. */
  private record Batch(List<Write> writes, List<Integer> positions) {}

  TagWriter(@Nullable AuditLog log) {
    this.log = log;
  }

  /** For the {@code write} command, which runs outside the server and has no audit log. */
  public static TagWriter withoutAuditLog() {
    return new TagWriter(null);
  }

  /**
   * Gives one outcome for each attempt, and logs each, also if it is refused. Each device gets its
   * writes in order, and all devices work at the same time. This blocks, so never call it on an
   * engine's thread or an event loop.
   *
   * @param patience a write that has not been sent after this long fails, and is never sent
   */
  public List<WriteOutcome> write(
      Caller caller, List<? extends WriteAttempt> attempts, Duration patience) {
    return write(caller, attempts, patience, finished -> {});
  }

  /**
   * The same, with a call between the queuing and the wait.
   *
   * @param queued gets a future that completes when all devices have finished
   */
  public List<WriteOutcome> write(
      Caller caller,
      List<? extends WriteAttempt> attempts,
      Duration patience,
      Consumer<CompletableFuture<?>> queued) {
    return send(caller, attempts, () -> patience, queued);
  }

  /** For writes with a deadline: {@code timeLeft} is asked when a device takes them. */
  public List<WriteOutcome> writeWithin(
      Caller caller, List<? extends WriteAttempt> attempts, Supplier<Duration> timeLeft) {
    return send(caller, attempts, timeLeft, finished -> {});
  }

  private List<WriteOutcome> send(
      Caller caller,
      List<? extends WriteAttempt> attempts,
      Supplier<Duration> timeLeft,
      Consumer<CompletableFuture<?>> queued) {
    @Nullable WriteOutcome[] outcomes = new WriteOutcome[attempts.size()];
    try {
      IdentityHashMap<LiveDevice, Batch> batches = new IdentityHashMap<>();
      for (int i = 0; i < outcomes.length; i++) {
        outcomes[i] = admit(caller.permissions(), attempts.get(i), i, batches);
      }
      IdentityHashMap<Batch, CompletableFuture<List<Result>>> replies = new IdentityHashMap<>();
      batches.forEach((device, batch) -> replies.put(batch, device.write(batch.writes, timeLeft)));
      queued.accept(CompletableFuture.allOf(replies.values().toArray(CompletableFuture<?>[]::new)));
      replies.forEach(
          (batch, reply) -> {
            List<Result> results = reply.join();
            for (int i = 0; i < results.size(); i++) {
              outcomes[batch.positions.get(i)] = new WriteOutcome.Finished(results.get(i));
            }
          });
      return Stream.of(outcomes).map(Objects::requireNonNull).toList();
    } finally {
      audit(caller, attempts, outcomes);
    }
  }

  /** Gives the refusal, or null after adding the write to its device's batch. */
  private static @Nullable WriteOutcome admit(
      Permissions permissions,
      WriteAttempt attempt,
      int position,
      IdentityHashMap<LiveDevice, Batch> batches) {
    try {
      LiveTag target = attempt.target();
      Optional<ReadOnlyCause> readOnly = ReadOnlyCause.of(target.tag());
      if (readOnly.isPresent()) {
        return new WriteOutcome.Finished(
            new Result(Quality.NOT_WRITABLE, readOnly.get().message()));
      }
      if (!permissions.mayWrite()) {
        return new WriteOutcome.Denied(permissions.denial(Role.OPERATOR));
      }
      Write write = attempt.toWrite(target);
      Batch batch =
          batches.computeIfAbsent(
              target.device(), device -> new Batch(new ArrayList<>(), new ArrayList<>()));
      batch.writes.add(write);
      batch.positions.add(position);
      return null;
    } catch (WriteAttempt.Invalid invalid) {
      return new WriteOutcome.Rejected(invalid);
    }
  }

  private void audit(
      Caller caller, List<? extends WriteAttempt> attempts, @Nullable WriteOutcome[] outcomes) {
    if (log == null) {
      return;
    }
    List<AuditLog.Event> events = new ArrayList<>();
    for (int i = 0; i < outcomes.length; i++) {
      WriteAttempt attempt = attempts.get(i);
      WriteOutcome outcome = outcomes[i];
      events.add(
          new AuditLog.Event(
              "write",
              attempt.node(),
              attempt.value(),
              outcome == null ? "Bad_InternalError" : outcome.status()));
    }
    log.record(caller.user(), caller.address(), events);
  }
}
