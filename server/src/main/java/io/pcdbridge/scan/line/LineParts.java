package io.pcdbridge.scan.line;

import java.util.function.BooleanSupplier;

/** What the masters of a channel's links have in common. See {@link Line#Line}. */
record LineParts(
    CounterSet counterSet,
    LoadMeter load,
    SendNumbers numbers,
    BooleanSupplier maySend,
    Runnable freed) {
  LineParts withFreed(Runnable other) {
    return new LineParts(counterSet, load, numbers, maySend, other);
  }
}
