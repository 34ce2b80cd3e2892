package io.pcdbridge.web.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;

class TurnsTest {
  @Test
  void aClientThatWaitsForItsOwnPlaceHoldsUpNobodyElse() throws InterruptedException {
    var turns = new Turns(2, 1);
    Turns.Turn first = turns.take("greedy", () -> true);
    var waits = new Semaphore(0);
    CompletableFuture<Turns.Turn> second =
        CompletableFuture.supplyAsync(
            () ->
                turns.take(
                    "greedy",
                    () -> {
                      waits.release();
                      return false;
                    }));
    waits.acquire();

    Turns.Turn other = turns.take("other", () -> true);
    assertThatThrownBy(() -> turns.take("third", () -> true))
        .isInstanceOf(CancellationException.class);
    other.close();
    assertThat(second).isNotDone();
    first.close();
    second.join();
    assertThat(turns.hasPlaceFor("greedy")).isFalse();
    assertThat(turns.hasPlaceFor("third")).isTrue();
  }
}
