package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.driver.Telegram;
import org.jspecify.annotations.Nullable;

/** A device as its channel's health sees it. */
public interface MonitoredDevice {
  DeviceHealth health();

  boolean isBehindGateway();

  /** The link is no longer up, if only for a moment. */
  void linkInterrupted();

  /** The link or the gateway is down. */
  void cutOff(String cause);

  /** The channel's fault has ended, so the device deserves a new try. */
  void reachable();

  /** Turns Bad the values of the polls that have been due since before the given time. */
  void expireOverdue(long time);

  /**
   * A read by which a link can be tested; null if the device must get none now.
   *
   * @param turn counts the tests that have failed, since the device may ignore some reads
   */
  default @Nullable Telegram<?> linkTest(int turn) {
    return null;
  }

  /** Whether its last request went unanswered, and it has not been judged yet. */
  default boolean isInDoubt() {
    return false;
  }

  /** Whether a write or a method is waiting or under way. */
  default boolean hasCommands() {
    return false;
  }

  /** Whether a read waits to be sent again, as after a refusal by a busy device. */
  default boolean hasRetries() {
    return false;
  }

  /** Has the device asked for a sign of life, on the link in use. */
  default void probeSoon() {}
}
