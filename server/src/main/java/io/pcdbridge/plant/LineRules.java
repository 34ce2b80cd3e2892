package io.pcdbridge.plant;

import java.time.Duration;

/**
 * The retries, pauses and overlap of a channel's requests.
 *
 * @param attempts tries per read
 * @param pause extra silence before each request
 * @param echo whether the adapter is known to return what we send
 * @param inFlight requests outstanding at once
 */
public record LineRules(int attempts, Duration pause, boolean echo, int inFlight) {
  public static final LineRules DEFAULT = new LineRules(3, Duration.ZERO, false, 1);
}
