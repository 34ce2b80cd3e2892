package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.engine.request.DeviceRead;
import io.pcdbridge.scan.plan.DeviceReadPlanner;
import io.pcdbridge.scan.plan.PollBlock;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Keeps what is only being looked at on a device out of the clients' way. While they use the line,
 * a read that has never been answered gets one attempt at a time, and no search for its cause.
 */
public final class BackgroundReads {
  private final Loop loop;
  private final BackgroundBudget budget;

  /** Reads of several values that have failed. Their values are read one by one. */
  private final Set<Span> failed = new HashSet<>();

  private long variablesAt;

  public BackgroundReads(Loop loop, BackgroundBudget budget) {
    this.loop = loop;
    this.budget = budget;
    variablesAt = loop.nanoTime();
  }

  boolean mustYield() {
    return budget.hasClients();
  }

  List<PollBlock> plan(
      DeviceReadPlanner plans, NavigableMap<Long, List<Span>> wanted, List<PollBlock> clients) {
    if (wanted.isEmpty()) {
      failed.clear();
    }
    return plans.background(
        wanted, clients, span -> failed.stream().anyMatch(read -> read.contains(span)));
  }

  boolean mayTry(boolean variable) {
    return budget.allows(variable) && (!variable || loop.nanoTime() - variablesAt >= 0);
  }

  /** A single attempt at a read, which {@link #mayTry} has allowed. */
  DeviceRead trial(Span read, boolean variable, Consumer<DeviceRead.End> done) {
    long begun = loop.nanoTime();
    budget.trying(true);
    return DeviceRead.trial(
        read,
        end -> {
          budget.trying(false);
          if (end instanceof DeviceRead.Ignored) {
            timedOut(variable, loop.nanoTime() - begun);
          }
          done.accept(end);
        });
  }

  private void timedOut(boolean variable, long nanos) {
    long pause = budget.timedOut(variable, nanos);
    if (variable) {
      // Longer than the line's pause, so that the next turn goes to another device.
      variablesAt = loop.nanoTime() + 2 * pause;
    }
  }

  /** From now on the values of this read are read one by one. False if they were already. */
  boolean readSingly(Span read) {
    return failed.add(read);
  }
}
