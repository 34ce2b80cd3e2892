package io.pcdbridge.web.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Lets only a few work at once, in the order in which they came. No client takes all places. */
final class Turns {
  private static final long MILLIS_BETWEEN_LOOKS = 100;

  private final int places;
  private final int placesOfOne;
  private final List<String> working = new ArrayList<>();
  private final List<Turn> waiting = new ArrayList<>();

  Turns(int places, int placesOfOne) {
    this.places = places;
    this.placesOfOne = placesOfOne;
  }

  /** A place, until it is closed. */
  final class Turn implements AutoCloseable {
    private final String client;

    private Turn(String client) {
      this.client = client;
    }

    @Override
    public void close() {
      synchronized (Turns.this) {
        working.remove(client);
        Turns.this.notifyAll();
      }
    }
  }

  synchronized boolean hasPlaceFor(String client) {
    return working.size() < places && Collections.frequency(working, client) < placesOfOne;
  }

  /** Waits for a place; throws a CancellationException if the client gives up first. */
  synchronized Turn take(String client, BooleanSupplier givesUp) {
    var turn = new Turn(client);
    waiting.add(turn);
    try {
      while (!isNext(turn)) {
        if (givesUp.getAsBoolean()) {
          throw new CancellationException("no turn came");
        }
        wait(MILLIS_BETWEEN_LOOKS);
      }
      working.add(client);
      return turn;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } finally {
      waiting.remove(turn);
      notifyAll();
    }
  }

  private boolean isNext(Turn turn) {
    return waiting.stream()
        .filter(each -> hasPlaceFor(each.client))
        .findFirst()
        .filter(turn::equals)
        .isPresent();
  }
}
