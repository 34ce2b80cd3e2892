package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Refusal;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.DeviceStatus.State;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.line.CounterSet;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Whether a device answers, as clients and the log are told. Readable from any thread. */
public final class DeviceHealth {

  private final String device;
  private final EventPublisher events;
  private volatile State state = State.UNTRIED;
  private volatile String lastError = "";
  private volatile long lastResponse;
  private volatile long roundTrip;
  private boolean reported;

  /** What it may say to its known-good read, in place of an answer. Anything, until it is heard. */
  private final Set<Refusal> usualRefusals = EnumSet.allOf(Refusal.class);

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

  /** The known-good read is the one that it answered last, or its probe. */
  public void repliedToKnownGoodRead(Outcome<?> outcome) {
    usualRefusals.clear();
    if (outcome instanceof Outcome.Refused<?> refused) {
      usualRefusals.add(refused.refusal());
    }
  }

  boolean isUsual(Refusal refusal) {
    return usualRefusals.contains(refusal);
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
