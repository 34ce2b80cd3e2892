package io.pcdbridge.commissioning;

import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.engine.Engine;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** An engine on one channel, with one device at a time, for a thread that waits for each step. */
final class ToolEngine implements AutoCloseable {
  private static final long LONGEST_CLOSING = Duration.ofSeconds(10).toNanos();

  /** The user has asked to stop. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final LinksAndClock host;
  private final Channel channel;
  private final Engine engine;
  private final BooleanSupplier stopped;

  /** Owns the links from now on, and closes them at the end. */
  ToolEngine(
      LinksAndClock host, Channel channel, Consumer<Trace> listener, BooleanSupplier stopped) {
    this.host = host;
    // By going over, a tool could become a second master beside a server that has the other link.
    this.channel = channel.onFirstLink();
    this.stopped = stopped;
    // Without a device nothing is sent, so the listener misses no frame.
    engine = Engine.start(plant(List.of()), KeptOpenLink.on(host), null);
    engine.channels().get(0).trace(listener);
  }

  /** Replaces the previous device. The engine probes it once the line is free. */
  LiveDevice useDevice(Device device) {
    engine.apply(plant(List.of(device.unsupervised())));
    return engine.device(device.name()).orElseThrow();
  }

  /** Stops sending, and only receives for this time. */
  void listen(Duration time) {
    engine.apply(plant(List.of()));
    long end = now() + time.toNanos();
    waitUntil(() -> now() - end >= 0);
  }

  long now() {
    return host.nanoTime();
  }

  /** Why the link or its gateway has failed, if it has. */
  Optional<String> outage() {
    return Optional.of(engine.channels().get(0).status().lastError())
        .filter(cause -> !cause.isEmpty());
  }

  <T> T result(CompletableFuture<T> future) {
    waitUntil(future::isDone);
    return future.join();
  }

  void waitUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      if (Thread.interrupted() || stopped.getAsBoolean()) {
        throw new Stopped();
      }
      host.idle();
    }
  }

  @Override
  public void close() {
    try (host) {
      CompletableFuture<?> closed = engine.stop();
      long begun = now();
      while (!closed.isDone() && now() - begun < LONGEST_CLOSING) {
        host.idle();
      }
    }
  }

  private Plant plant(List<Device> devices) {
    return new Plant(List.of(channel.with(devices)));
  }
}
