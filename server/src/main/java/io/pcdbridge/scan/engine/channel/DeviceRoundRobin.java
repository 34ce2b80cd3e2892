package io.pcdbridge.scan.engine.channel;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The devices that have one kind of work, taking turns.
 *
 * @param <D> the kind of device that can have it
 */
final class DeviceRoundRobin<D> {
  private final Set<D> queue = new LinkedHashSet<>();
  private final Predicate<D> hasWork;
  private final Predicate<D> tryStart;

  DeviceRoundRobin(Predicate<D> hasWork, Predicate<D> tryStart) {
    this.hasWork = hasWork;
    this.tryStart = tryStart;
  }

  void consider(D device) {
    if (hasWork.test(device)) {
      queue.add(device);
    }
  }

  boolean anyMatch(Predicate<D> test) {
    return queue.stream().anyMatch(test);
  }

  /** Gives the turn to the first device that can take it, which then goes to the back. */
  boolean start() {
    for (int left = queue.size(); left > 0 && !queue.isEmpty(); left--) {
      D device = queue.iterator().next();
      queue.remove(device);
      boolean started = hasWork.test(device) && tryStart.test(device);
      consider(device);
      if (started) {
        return true;
      }
    }
    return false;
  }
}
