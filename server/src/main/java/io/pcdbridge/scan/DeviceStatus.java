package io.pcdbridge.scan;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A device's health at one moment.
 *
 * @param lastError empty if there has been none
 * @param roundTrip of the last exchange that was answered
 * @param learned the refused addresses, limits and missing commands found so far, a sentence each
 */
public record DeviceStatus(
    boolean online,
    String lastError,
    @Nullable Instant lastResponse,
    Duration roundTrip,
    Counters counters,
    int watchedTags,
    List<String> learned) {

  public DeviceStatus offline(String cause) {
    return new DeviceStatus(false, cause, lastResponse, roundTrip, counters, watchedTags, learned);
  }
}
