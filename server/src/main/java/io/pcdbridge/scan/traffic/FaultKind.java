package io.pcdbridge.scan.traffic;

/** The faults for which telegrams are kept. */
public enum FaultKind {
  LINK_DOWN,
  DEVICE_OFFLINE,
  /** No usable reply came, or a gateway said that none did. */
  TIMEOUT,
  CRC_ERROR,
  REFUSAL,
  FAILED_WRITE,
  /** A frame that came unasked was damaged, or belongs to no device. */
  DROPPED_FRAME;

  /** Whether it can happen with every telegram. */
  boolean canFlood() {
    return this != LINK_DOWN && this != DEVICE_OFFLINE && this != FAILED_WRITE;
  }
}
