package io.pcdbridge.scan.engine.health;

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
}
