package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.scan.line.Exchange;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One read of a device, through all its attempts. */
final class Fetch {
  /** How it ended. */
  sealed interface End {}

  /** The cells, or none for the driver's probe. */
  record Answered(@Nullable Snapshot snapshot) implements End {}

  record Refused(Refusal refusal, String cause) implements End {}

  /** No attempt was answered, although the device answers other requests. */
  record Ignored(String cause) implements End {}

  /** The device or its link is gone. */
  record Abandoned() implements End {}

  /** Hears of each attempt that gave no cells. */
  interface FailureListener {
    /** Values that depend on the read may stay good for {@code timeLeft} nanoseconds. */
    void failed(boolean refused, long timeLeft);
  }

  /** Null for the driver's probe. */
  final @Nullable Span span;

  final Consumer<End> done;
  int attemptsLeft;

  /** How often the read is repeated; 0 if it is not. */
  long scanInterval;

  /** Whether its silence speaks against the device, and not merely against its address. */
  boolean witness;

  /** A part of it that the device has answered, and so the best known-good read. */
  @Nullable Span knownGoodPart;

  /** Whether silence is expected, and so never demotes the device by itself. */
  boolean trial;

  FailureListener onFailure = (refused, timeLeft) -> {};
  @Nullable Exchange exchange;
  String cause = "";

  Fetch(@Nullable Span span, int attempts, Consumer<End> done) {
    this.span = span;
    this.attemptsLeft = attempts;
    this.done = done;
  }

  /** One attempt at a read that the device may well refuse or ignore. */
  static Fetch trial(Span span, Consumer<End> done) {
    var trial = new Fetch(span, 1, done);
    trial.trial = true;
    return trial;
  }

  /** Marks it as one of the regular reads of a poll. */
  Fetch ofPoll(long interval, @Nullable Span answeredPart, FailureListener listener) {
    scanInterval = interval;
    knownGoodPart = answeredPart;
    onFailure = listener;
    return this;
  }
}
