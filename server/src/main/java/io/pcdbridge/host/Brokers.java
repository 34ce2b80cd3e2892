package io.pcdbridge.host;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The MQTT brokers of a server, for those who show them. May be used from any thread. */
public final class Brokers {
  private volatile List<Supplier<BrokerStatus>> sources = List.of();

  /** Called at the start, and in a reload before the plant changes. No source may block. */
  public void replace(List<Supplier<BrokerStatus>> next) {
    sources = List.copyOf(next);
  }

  /** In the order of the configuration. */
  public List<BrokerStatus> all() {
    return sources.stream().map(Supplier::get).toList();
  }

  public Optional<BrokerStatus> named(String name) {
    return all().stream().filter(status -> status.name().equals(name)).findFirst();
  }
}
