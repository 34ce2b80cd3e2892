package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.plant.TagPath;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives one sample for each time: the last that was stored, with ExtraData if it hides others. */
final class DistinctSamples implements Predicate<StoredSample> {
  private final boolean backwards;
  private final Predicate<StoredSample> visitor;
  private @Nullable StoredSample held;
  private boolean hidesOthers;
  private boolean stopped;

  private DistinctSamples(boolean backwards, Predicate<StoredSample> visitor) {
    this.backwards = backwards;
    this.visitor = visitor;
  }

  /** Returns false if the visitor has ended the read. */
  static boolean visit(
      HistorySource source, TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    return visit(source, tag, range, visitor, null);
  }

  /** The same, with samples in bulk where the store offers them. */
  static boolean visit(
      HistorySource source,
      TagPath tag,
      TimeRange range,
      Predicate<StoredSample> visitor,
      GoodNumbers.@Nullable Visitor bulk) {
    var distinct = new DistinctSamples(range.backwards(), visitor);
    source.samples(
        tag, range, distinct, offered -> bulk == null ? 0 : distinct.offer(offered, bulk));
    return !distinct.stopped && distinct.handOver();
  }

  @Override
  public boolean test(StoredSample sample) {
    if (held != null && held.epochMillis() == sample.epochMillis()) {
      held = backwards ? held : sample;
      hidesOthers = true;
      return true;
    }
    stopped = stopped || !handOver();
    held = sample;
    hidesOthers = false;
    return !stopped;
  }

  /** No further sample has the time of any of these, so none needs to be held. */
  private int offer(GoodNumbers offered, GoodNumbers.Visitor bulk) {
    if (hidesOthers) {
      return 0;
    }
    stopped = !handOver();
    held = null;
    return stopped ? 0 : bulk.take(offered);
  }

  private boolean handOver() {
    if (held == null) {
      return true;
    }
    return visitor.test(
        hidesOthers
            ? new StoredSample(
                held.epochMillis(),
                held.value(),
                StatusBits.with(held.status(), StatusBits.EXTRA_DATA))
            : held);
  }
}
