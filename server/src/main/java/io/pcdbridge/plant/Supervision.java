package io.pcdbridge.plant;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Station;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a device and the server check that the other is working. Each part is null unless configured.
 */
public record Supervision(
    @Nullable Heartbeat heartbeat,
    @Nullable LifeCounter lifeCounter,
    @Nullable RunCheck runCheck,
    @Nullable ClockSync clockSync) {

  /**
   * A word that we count up, or a bit that we toggle.
   *
   * @param rearmWithin if set, it beats only for so long after each call from a client
   */
  public record Heartbeat(Tag tag, Duration interval, @Nullable Duration rearmWithin) {}

  /** A value that the device's program keeps changing. */
  public record LifeCounter(Tag tag, Duration interval, Duration staleAfter) {}

  /** The device's values are uncertain while its CPU is not in Run. */
  public record RunCheck(Tag cpuState, Duration interval) {}

  /** Keeps the device's clock on the local time of the device's zone. */
  public record ClockSync(Tag clock, Method set, Duration interval, Duration maxDrift) {}

  /** Whether any part writes to the device. */
  public boolean writes() {
    return heartbeat != null || clockSync != null;
  }

  /** The parts that run while the plant is read-only. */
  public Supervision withoutWrites() {
    return new Supervision(null, lifeCounter, runCheck, null);
  }

  /** The driver's variable of this name in whatever folder, as in {@code _pcd.CpuState}. */
  public static Optional<Tag> cpuState(Station station, Map<String, Tag> tags) {
    return variable(station, tags, "CpuState");
  }

  public static Optional<Tag> variable(Station station, Map<String, Tag> tags, String name) {
    return station.variables().stream()
        .filter(variable -> variable.name().endsWith("." + name))
        .findFirst()
        .map(variable -> tags.get(variable.name()));
  }
}
