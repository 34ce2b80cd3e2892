package io.pcdbridge.bench.soak;

import io.pcdbridge.bench.rig.BenchClient;
import io.pcdbridge.bench.rig.BenchRun;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.jspecify.annotations.Nullable;

/** Compares what clients are told with what the stations did. Safe to use from any thread. */
final class ConsistencyCheck {
  /** Two clocks that are each read in whole milliseconds may differ by this. */
  private static final int ROUNDING_MILLIS = 2;

  /** The server may be stopped between stamping a request and sending it. */
  private static final int EARLIEST_STAMP_MILLIS = (HostFaults.LONGEST_SECONDS + 5) * 1000;

  /** Through loopback or a pseudo-terminal. */
  private static final long TRANSIT_NANOS = Duration.ofMillis(50).toNanos();

  /** When a station held a value, in epoch milliseconds. */
  private record Period(long from, long until) {}

  /** A write. Each has a value of its own. */
  private static final class Entry {
    final SoakTag point;
    final AtomicInteger carriedOut = new AtomicInteger();
    volatile OptionalLong answeredAt = OptionalLong.empty();
    volatile long heldFrom;
    volatile long heldUntil = Long.MAX_VALUE;

    /** A client that never hears an answer knows no more than one that hears this. */
    volatile long answer = StatusCodes.Bad_Timeout;

    Entry(SoakTag point) {
      this.point = point;
    }
  }

  private final Violations violations;
  private final Map<Integer, Entry> writes = new ConcurrentHashMap<>();
  private final Map<SoakTag, Entry> held = new ConcurrentHashMap<>();
  private final Map<SoakTag, Long> zeroUntil = new ConcurrentHashMap<>();
  private final AtomicInteger lastValue = new AtomicInteger();
  private final LongAdder good = new LongAdder();
  private final LongAdder bad = new LongAdder();

  ConsistencyCheck(Violations violations) {
    this.violations = violations;
  }

  void write(BenchClient client, SoakTag point) throws UaException {
    int value = lastValue.incrementAndGet();
    var entry = new Entry(point);
    writes.put(value, entry);
    StatusCode answer = client.write(point.node(), value);
    entry.answer = answer.value();
    entry.answeredAt = OptionalLong.of(System.nanoTime());
    if (answer.isGood() && entry.carriedOut.get() == 0) {
      violations.add("a write was Good before it happened", describe(value, entry));
    }
  }

  /** A station tells of a write, whose request the server wrote after this nanoTime, if known. */
  void carriedOut(@Nullable SoakTag point, int value, OptionalLong writtenAfter) {
    Entry entry = writes.get(value);
    if (entry == null || !entry.point.equals(point)) {
      violations.add("a write that no client made", "%d to %s".formatted(value, point));
      return;
    }
    long now = System.currentTimeMillis();
    entry.heldFrom = now;
    Entry replaced = held.put(point, entry);
    if (replaced == null) {
      zeroUntil.put(point, now);
    } else {
      replaced.heldUntil = now;
    }
    entry.heldUntil = Long.MAX_VALUE;
    entry.carriedOut.incrementAndGet();
    if (writtenAfter.isPresent() && entry.answeredAt.isPresent()) {
      long late = writtenAfter.getAsLong() - entry.answeredAt.getAsLong();
      if (late > TRANSIT_NANOS) {
        violations.add(
            "a write left after its answer",
            "%s, by %d ms".formatted(describe(value, entry), late / 1_000_000));
      }
    }
  }

  /** Reads with a maxAge of 0. */
  void read(BenchClient client, List<SoakTag> points)
      throws ExecutionException, InterruptedException {
    long asked = System.currentTimeMillis();
    List<DataValue> values = client.read(SoakTag.nodes(points)).get();
    for (int i = 0; i < points.size(); i++) {
      Period period = shown(points.get(i), values.get(i));
      if (period != null && period.until < asked - ROUNDING_MILLIS) {
        violations.add(
            "a Read gave a value from before it",
            "%s, by %d ms".formatted(points.get(i).node(), asked - period.until));
      }
    }
  }

  /** For one subscription to these points. */
  BenchClient.Listener listener(List<SoakTag> points) {
    var newest = new AtomicLongArray(points.size());
    return (index, value) -> {
      Period period = shown(points.get(index), value);
      if (period != null) {
        long before = newest.getAndAccumulate(index, period.from, Math::max);
        if (period.from < before) {
          violations.add(
              "a value went back",
              "%s, by %d ms".formatted(points.get(index).node(), before - period.from));
        }
      }
    };
  }

  /** Once all has come to rest. */
  void close(BenchRun run) {
    writes.forEach(
        (value, entry) -> {
          int times = entry.carriedOut.get();
          int most =
              entry.answer == StatusCodes.Good || entry.answer == StatusCodes.Bad_Timeout ? 1 : 0;
          if (times > most) {
            violations.add(
                "a write happened more often than its status allows",
                "%s, %d times".formatted(describe(value, entry), times));
          }
        });
    long done = answered(StatusCodes.Good);
    long unknown = answered(StatusCodes.Bad_Timeout);
    run.figure("values", "%,d Good, %,d not".formatted(good.sum(), bad.sum()));
    run.figure(
        "writes",
        "%,d Good, %,d unknown, %,d not sent"
            .formatted(done, unknown, writes.size() - done - unknown));
    violations.report(run);
    BenchRun.require(good.sum() > 0 && done > 0, "no value or no write got through");
  }

  private long answered(long status) {
    return writes.values().stream().filter(entry -> entry.answer == status).count();
  }

  /** Judges a value by itself, and returns when the station held it, if it is Good and right. */
  private @Nullable Period shown(SoakTag point, DataValue shown) {
    if (!shown.statusCode().isGood()) {
      bad.increment();
      return null;
    }
    good.increment();
    Period period = shown.value().value() instanceof Integer value ? period(point, value) : null;
    if (period == null || shown.sourceTime() == null) {
      violations.add("a wrong value was Good", "%s = %s".formatted(point.node(), shown.value()));
      return null;
    }
    long stamp = shown.sourceTime().getJavaTime();
    if (stamp - ROUNDING_MILLIS > period.until) {
      violations.add(
          "a timestamp was later than its value",
          "%s, by %d ms".formatted(point.node(), stamp - period.until));
    } else if (stamp + EARLIEST_STAMP_MILLIS < period.from) {
      violations.add(
          "a timestamp was far earlier than its value",
          "%s, by %d ms".formatted(point.node(), period.from - stamp));
    }
    return period;
  }

  /** Null if the point never held the value. */
  private @Nullable Period period(SoakTag point, int value) {
    if (!point.command()) {
      long taken = SoakTag.takenAt(value);
      return point.owns(value) ? new Period(taken, taken) : null;
    }
    if (value == 0) {
      return new Period(0, zeroUntil.getOrDefault(point, Long.MAX_VALUE));
    }
    Entry entry = writes.get(value);
    return entry != null && entry.point.equals(point) && entry.carriedOut.get() > 0
        ? new Period(entry.heldFrom, entry.heldUntil)
        : null;
  }

  private static String describe(int value, Entry entry) {
    return "%d to %s, answered %s"
        .formatted(value, entry.point.node(), new StatusCode(entry.answer));
  }
}
