package io.pcdbridge.mqtt.sparkplug;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.settings.MqttSettings;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;

/** The edge node from its first birth on a connection to its death. */
final class NodeSession {
  /** Births are large, and anyone who may publish can ask for them. */
  static final Duration REBIRTH_PAUSE = Duration.ofSeconds(5);

  /** A silent device dies again after one or two of these without an old change. */
  static final Duration HISTORY_PAUSE = Duration.ofSeconds(1);

  private final MqttSettings settings;
  private final NodeMetrics metrics;
  private final NodeMessages messages;
  private final Clock clock;
  private final LongSupplier nanoTime;
  private final Map<String, DeviceSession> devices = new LinkedHashMap<>();
  private CompletableFuture<?> lastRebirth = CompletableFuture.completedFuture(null);
  private boolean rebirthWanted;
  private long earliestRebirth;
  private long nextHistoryCheck;

  NodeSession(
      MqttSettings settings,
      NodeMetrics metrics,
      NodeMessages messages,
      Clock clock,
      LongSupplier nanoTime) {
    this.settings = settings;
    this.metrics = metrics;
    this.messages = messages;
    this.clock = clock;
    this.nanoTime = nanoTime;
    earliestRebirth = nanoTime.getAsLong();
    nextHistoryCheck = earliestRebirth;
  }

  /** All in one step, so that no data can come between them. */
  void births() {
    rebirthWanted = false;
    messages.nodeBirth();
    devices.clear();
    for (DeviceMetrics device : metrics.devices()) {
      var session = new DeviceSession(device, messages, settings.takesCommands(), clock);
      devices.put(device.name(), session);
      session.start();
    }
  }

  /** Requests that come too soon are answered together, later. Until then data goes on. */
  void requestRebirth() {
    rebirthWanted = true;
    tick();
  }

  void followReload() {
    devices.forEach(
        (name, session) -> {
          if (metrics.device(name) == null) {
            session.end();
          }
        });
    births();
  }

  void live(List<ValueChange> changes) {
    byDevice(changes, DeviceSession::live);
  }

  void historical(List<ValueChange> changes) {
    byDevice(changes, DeviceSession::historical);
  }

  boolean isTooLarge(DeviceMetrics device) {
    return session(device.name()).isTooLarge();
  }

  void tick() {
    long now = nanoTime.getAsLong();
    if (rebirthWanted && now - earliestRebirth >= 0 && lastRebirth.isDone()) {
      earliestRebirth = now + REBIRTH_PAUSE.toNanos();
      births();
      lastRebirth = messages.confirm();
    }
    if (now - nextHistoryCheck >= 0) {
      nextHistoryCheck = now + HISTORY_PAUSE.toNanos();
      devices.values().forEach(DeviceSession::endIfHistoryIsOver);
    }
  }

  private void byDevice(
      List<ValueChange> changes, BiConsumer<DeviceSession, List<ValueChange>> send) {
    changes.stream()
        .collect(groupingBy(change -> change.path().device(), LinkedHashMap::new, toList()))
        .forEach((name, ofDevice) -> send.accept(session(name), ofDevice));
  }

  private DeviceSession session(String device) {
    return requireNonNull(devices.get(device));
  }
}
