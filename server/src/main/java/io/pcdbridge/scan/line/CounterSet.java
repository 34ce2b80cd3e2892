package io.pcdbridge.scan.line;

import io.pcdbridge.scan.Counters;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** Counts for a device or a channel. The channel's loop counts; any thread reads. */
public final class CounterSet {
  /** What is counted. */
  public enum Count {
    REQUESTS,
    TIMEOUTS,
    RETRIES,
    CRC_ERRORS,
    REFUSALS,
    OVERRUNS,
    STRAYS,
    FRAMES
  }

  private final AtomicLongArray counts = new AtomicLongArray(Count.values().length);
  private final @Nullable CounterSet whole;

  /** A counterSet whose counts also go to the whole of which it is a part. */
  public CounterSet(@Nullable CounterSet whole) {
    this.whole = whole;
  }

  @SuppressWarnings("EnumOrdinal")
  public void add(Count count) {
    counts.incrementAndGet(count.ordinal());
    if (whole != null) {
      whole.add(count);
    }
  }

  public Counters counters() {
    return new Counters(
        get(Count.REQUESTS),
        get(Count.TIMEOUTS),
        get(Count.RETRIES),
        get(Count.CRC_ERRORS),
        get(Count.REFUSALS),
        get(Count.OVERRUNS),
        get(Count.STRAYS),
        get(Count.FRAMES));
  }

  @SuppressWarnings("EnumOrdinal")
  private long get(Count count) {
    return counts.get(count.ordinal());
  }
}
