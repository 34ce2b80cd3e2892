package io.pcdbridge.host;

import java.time.Instant;

/**
 * One MQTT broker at one moment. It holds no secret. The counts start with the broker's entry.
 *
 * @param format {@code json} or {@code sparkplug}
 * @param since when the state began
 * @param lastError the latest fault in plain words, also after it has ended; empty if there was
 *     none
 * @param connections how many times the broker has accepted us
 * @param published messages that were sent
 * @param refused messages that the broker refused, or that were too large for it
 * @param lost changes that will never be sent, since a buffer was full or there is none
 * @param backlog changes that wait to be sent
 * @param commands writes that were asked for
 * @param failedCommands those of them that did not end Good
 */
public record BrokerStatus(
    String name,
    String url,
    String format,
    State state,
    Instant since,
    String lastError,
    int tags,
    long connections,
    long published,
    long refused,
    long lost,
    long backlog,
    long backlogBytes,
    long commands,
    long failedCommands) {

  public enum State {
    /** The first attempt has not ended yet. */
    CONNECTING,
    /** Connected, but not publishing yet, as while a primary host is offline. */
    WAITING,
    ONLINE,
    /** The last error says why. It is tried again and again. */
    OFFLINE,
    /** This server is the standby of a pair, and does not connect. */
    STANDBY
  }

  public static BrokerStatus onStandby(String name, String url, String format, Instant since) {
    return new BrokerStatus(name, url, format, State.STANDBY, since, "", 0, 0, 0, 0, 0, 0, 0, 0, 0);
  }
}
