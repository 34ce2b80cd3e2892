package io.pcdbridge.scan;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A device's health at one moment.
 *
 * @param lastError for people to read; empty if there has been none
 * @param roundTrip of the last exchange that was answered
 * @param learned the refused addresses, limits and missing commands found so far, a sentence each
 */
public record DeviceStatus(
    State state,
    String lastError,
    @Nullable Instant lastResponse,
    Duration roundTrip,
    Counters counters,
    int watchedTags,
    List<String> learned) {

  /** What is known of a device. */
  public enum State {
    /** Nothing has come of asking it yet. */
    UNTRIED,
    /** Its link has come back, and nothing has come of asking it since. */
    RECONNECTED,
    /** It has failed to answer, and is being asked again. */
    RETRYING,
    ONLINE,
    /** Demoted: requests fail at once, and only probes are sent. */
    SILENT,
    /** The link or the gateway is down, which is the channel's fault. */
    CUT_OFF,
    /** Taken out of service by the configuration. */
    DISABLED,
    /** This server is the standby of a pair, and leaves the device alone. That is no fault. */
    STANDBY
  }

  public boolean online() {
    return state == State.ONLINE;
  }

  /** Whether it is not online, and something has gone wrong since the start. */
  public boolean hasFailed() {
    return switch (state) {
      case ONLINE, UNTRIED, DISABLED, STANDBY -> false;
      case RECONNECTED, RETRYING, SILENT, CUT_OFF -> true;
    };
  }

  public DeviceStatus cutOff(String cause) {
    return new DeviceStatus(
        State.CUT_OFF, cause, lastResponse, roundTrip, counters, watchedTags, learned);
  }

  public DeviceStatus onStandby() {
    return new DeviceStatus(
        State.STANDBY, "", lastResponse, roundTrip, counters, watchedTags, learned);
  }
}
