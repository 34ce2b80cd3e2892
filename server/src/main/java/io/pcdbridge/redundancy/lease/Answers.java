package io.pcdbridge.redundancy.lease;

import io.pcdbridge.core.time.Loop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** Brings a future's end onto the loop as a plain task, so that the loop logs what it throws. */
final class Answers {
  private Answers() {}

  @SuppressWarnings("FutureReturnValueIgnored")
  static <T> void onLoop(
      Loop loop, CompletableFuture<T> future, Consumer<T> answered, Consumer<Throwable> failed) {
    future.whenComplete(
        (answer, failure) ->
            loop.execute(
                () -> {
                  if (failure == null) {
                    answered.accept(answer);
                  } else if (failure instanceof CompletionException && failure.getCause() != null) {
                    failed.accept(failure.getCause());
                  } else {
                    failed.accept(failure);
                  }
                }));
  }
}
