package io.pcdbridge.runtime;

import io.pcdbridge.config.Configuration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The running services. They start and reload in the order in which they were added, and close in
 * reverse.
 */
final class ServiceList {
  private final List<Service> services = new ArrayList<>();
  private Configuration applied;

  ServiceList(Configuration configuration) {
    applied = configuration;
  }

  synchronized void add(Service service) {
    services.add(service);
  }

  /**
   * Starts a service now, or at the first reload that configures it. Until then none of its code
   * runs.
   */
  synchronized void addWhen(
      Predicate<Configuration> configured, Function<Configuration, Service> start) {
    services.add(
        configured.test(applied) ? start.apply(applied) : new NotYetStarted(configured, start));
  }

  /**
   * Returns the keys that need a restart. If a service throws, all are given the previous
   * configuration again.
   */
  synchronized List<String> apply(Configuration next) {
    List<String> needRestart = new ArrayList<>();
    int reached = 0;
    try {
      for (Service service : services) {
        reached++;
        needRestart.addAll(service.apply(next));
      }
    } catch (RuntimeException | Error e) {
      runAll(
              services.subList(0, reached).stream()
                  .<Runnable>map(service -> () -> service.apply(applied))
                  .toList())
          .forEach(e::addSuppressed);
      throw e;
    }
    applied = next;
    return needRestart;
  }

  /**
   * Stops the engine between the services' two last steps. A step that fails does not prevent the
   * others.
   */
  void close(Runnable stopEngine) {
    // Not under the lock: a reload holds the engine's lock while it waits for ours.
    List<Service> lastFirst;
    synchronized (this) {
      lastFirst = new ArrayList<>(services);
    }
    Collections.reverse(lastFirst);
    List<Runnable> steps = new ArrayList<>();
    lastFirst.forEach(service -> steps.add(service::beforeEngineStops));
    steps.add(stopEngine);
    lastFirst.forEach(service -> steps.add(service::close));
    List<RuntimeException> failures = runAll(steps);
    if (!failures.isEmpty()) {
      failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
      throw failures.get(0);
    }
  }

  private static List<RuntimeException> runAll(List<Runnable> steps) {
    List<RuntimeException> failures = new ArrayList<>();
    for (Runnable step : steps) {
      try {
        step.run();
      } catch (RuntimeException e) {
        failures.add(e);
      }
    }
    return failures;
  }

  private static final class NotYetStarted implements Service {
    private final Predicate<Configuration> configured;
    private final Function<Configuration, Service> start;
    private volatile @Nullable Service started;

    NotYetStarted(Predicate<Configuration> configured, Function<Configuration, Service> start) {
      this.configured = configured;
      this.start = start;
    }

    @Override
    public List<String> apply(Configuration configuration) {
      Service service = started;
      if (service != null) {
        return service.apply(configuration);
      }
      if (configured.test(configuration)) {
        started = start.apply(configuration);
      }
      return List.of();
    }

    @Override
    public void beforeEngineStops() {
      Optional.ofNullable(started).ifPresent(Service::beforeEngineStops);
    }

    @Override
    public void close() {
      Optional.ofNullable(started).ifPresent(Service::close);
    }
  }
}
