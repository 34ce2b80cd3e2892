package io.pcdbridge.scan.engine.health;

import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.DeviceStatus.State;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.line.CounterSet;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Whether a device answers, as clients and the log are told. Readable from any thread. */
public final class DeviceHealth {

  private final String device;
  private final EventPublisher events;
  private volatile State state = State.UNTRIED;
  private volatile String lastError = "";
  private volatile long lastResponse;
  private volatile long roundTrip;
  private boolean reported;

  public DeviceHealth(String device, EventPublisher events) {
    this.events = events;
    this.device = device;
  }

  public State state() {
    return state;
  }

  public boolean isDown() {
    return state == State.SILENT || state == State.CUT_OFF;
  }

  public boolean everHeard() {
    return lastResponse != 0;
  }

  /** By the wall clock; 0 if never. */
  long heardAt() {
    return lastResponse;
  }

  public void heard(long epochMillis, long roundTripNanos) {
    lastResponse = epochMillis;
    roundTrip = roundTripNanos;
    state = State.ONLINE;
    if (reported) {
      reported = false;
      events.tell(PlantEvent.Kind.DEVICE_ONLINE, device, "Device " + device + " answers again");
    }
  }

  public void error(String cause) {
    lastError = cause;
    if (state == State.UNTRIED || state == State.RECONNECTED) {
      state = State.RETRYING;
    }
  }

  /** Adds what the user can do to the last error. */
  public void advise(String advice) {
    String error = lastError;
    if (!advice.isEmpty() && !error.endsWith(advice)) {
      lastError = error + "; " + advice;
    }
  }

  /** A refusal is a sign of life, so it leaves the state alone. */
  public void refused(String cause) {
    lastError = cause;
  }

  public void silent() {
    state = State.SILENT;
    if (!reported) {
      reported = true;
      events.tell(
          PlantEvent.Kind.DEVICE_OFFLINE, device, "Device " + device + " is offline: " + lastError);
    }
  }

  public void cutOff(String cause) {
    lastError = cause;
    state = State.CUT_OFF;
  }

  public void disable() {
    state = State.DISABLED;
  }

  public void reachable() {
    state = state == State.CUT_OFF ? State.RECONNECTED : State.RETRYING;
  }

  public DeviceStatus status(CounterSet counterSet, int watchedTags, List<String> learned) {
    return new DeviceStatus(
        state,
        lastError,
        everHeard() ? Instant.ofEpochMilli(lastResponse) : null,
        Duration.ofNanos(roundTrip),
        counterSet.counters(),
        watchedTags,
        learned);
  }
}
