package io.pcdbridge.scan.engine;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.plan.Block;
import io.pcdbridge.scan.plan.ReadPlans;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Keeps what is only being looked at on a device out of the clients' way. While they use the line,
 * a read that has never been answered gets one attempt at a time, and no search for its cause.
 */
final class BackgroundReads {
  private final Loop loop;
  private final SpareTime spareTime;

  /** Reads of several values that have failed. Their values are read one by one. */
  private final Set<Span> failed = new HashSet<>();

  private long variablesAt;

  BackgroundReads(Loop loop, SpareTime spareTime) {
    this.loop = loop;
    this.spareTime = spareTime;
    variablesAt = loop.nanoTime();
  }

  boolean mustYield() {
    return spareTime.hasClients();
  }

  List<Block> plan(ReadPlans plans, NavigableMap<Long, List<Span>> wanted, List<Block> clients) {
    if (wanted.isEmpty()) {
      failed.clear();
    }
    return plans.background(
        wanted, clients, span -> failed.stream().anyMatch(read -> read.contains(span)));
  }

  boolean mayTry(boolean variable) {
    return spareTime.allows(variable) && (!variable || loop.nanoTime() - variablesAt >= 0);
  }

  /** A single attempt at a read, which {@link #mayTry} has allowed. */
  Fetch trial(Span read, boolean variable, Consumer<Fetch.End> done) {
    long begun = loop.nanoTime();
    spareTime.trying(true);
    return Fetch.trial(
        read,
        end -> {
          spareTime.trying(false);
          if (end instanceof Fetch.Ignored) {
            timedOut(variable, loop.nanoTime() - begun);
          }
          done.accept(end);
        });
  }

  private void timedOut(boolean variable, long nanos) {
    long rest = spareTime.timedOut(variable, nanos);
    if (variable) {
      // Longer than the line's rest, so that the next turn goes to another device.
      variablesAt = loop.nanoTime() + 2 * rest;
    }
  }

  /** Says whether that is news, so that the plan changes. */
  boolean divide(Span read) {
    return failed.add(read);
  }
}
