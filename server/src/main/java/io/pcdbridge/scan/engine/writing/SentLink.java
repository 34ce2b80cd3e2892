package io.pcdbridge.scan.engine.writing;

import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.line.Line;

/**
 * Keeps a command that has gone out on one link off the other, whatever the reason to repeat it.
 */
final class SentLink {
  static final Result LEFT =
      new Result(
          Quality.NO_COMMUNICATION,
          "the device refused it, and it is not sent again, since the channel has changed its link");

  private static final long UNSENT = -1;

  private long changes = UNSENT;

  void sentOn(Line line) {
    changes = line.linkChanges();
  }

  void sameAs(SentLink other) {
    changes = other.changes;
  }

  boolean isLeft(Line line) {
    return changes != UNSENT && changes != line.linkChanges();
  }
}
