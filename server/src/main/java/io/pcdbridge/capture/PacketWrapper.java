package io.pcdbridge.capture;

import io.pcdbridge.scan.Trace;

/** Wraps a channel's frames in what Wireshark needs to make sense of them. */
interface PacketWrapper {
  /** The number by which a pcap file says how its packets begin. */
  int linkType();

  /** Called for each frame, in order. */
  byte[] wrap(Trace frame);
}
