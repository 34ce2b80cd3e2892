package io.pcdbridge.scan.engine;

import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.DeviceStatus.State;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.line.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Whether a device answers, as clients and the log are told. Readable from any thread. */
final class Health {

  private final String device;
  private final Herald herald;
  private volatile State state = State.UNTRIED;
  private volatile String lastError = "";
  private volatile long lastResponse;
  private volatile long roundTrip;
  private boolean reported;

  Health(String device, Herald herald) {
    this.herald = herald;
    this.device = device;
  }

  State state() {
    return state;
  }

  boolean isDown() {
    return state == State.SILENT || state == State.CUT_OFF;
  }

  boolean everHeard() {
    return lastResponse != 0;
  }

  void heard(long epochMillis, long roundTripNanos) {
    lastResponse = epochMillis;
    roundTrip = roundTripNanos;
    state = State.ONLINE;
    if (reported) {
      reported = false;
      herald.tell(PlantEvent.Kind.DEVICE_ONLINE, device, "Device " + device + " answers again");
    }
  }

  void error(String cause) {
    lastError = cause;
    if (state == State.UNTRIED || state == State.RECONNECTED) {
      state = State.RETRYING;
    }
  }

  /** A refusal is a sign of life, so it leaves the state alone. */
  void refused(String cause) {
    lastError = cause;
  }

  void silent() {
    state = State.SILENT;
    if (!reported) {
      reported = true;
      herald.tell(
          PlantEvent.Kind.DEVICE_OFFLINE, device, "Device " + device + " is offline: " + lastError);
    }
  }

  void cutOff(String cause) {
    lastError = cause;
    state = State.CUT_OFF;
  }

  void reachable() {
    state = state == State.CUT_OFF ? State.RECONNECTED : State.RETRYING;
  }

  DeviceStatus status(Tally tally, int watchedTags, List<String> learned) {
    return new DeviceStatus(
        state,
        lastError,
        everHeard() ? Instant.ofEpochMilli(lastResponse) : null,
        Duration.ofNanos(roundTrip),
        tally.counters(),
        watchedTags,
        learned);
  }
}
