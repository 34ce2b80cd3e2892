package io.pcdbridge.simulation;

import java.util.Arrays;

/**
 * Finds damage that a 16-bit CRC cannot: bytes among which some frame checks out by chance. No
 * master could tell it from a real reply, so the simulation leaves it out. Written apart from the
 * drivers on purpose.
 */
final class ChanceCrc {
  private ChanceCrc() {}

  /** Whether the bytes hold a frame with a good CRC other than the true reply. */
  static boolean within(Transport transport, byte[] bytes, byte[] reply) {
    for (int start = 0; start < bytes.length; start++) {
      boolean forged =
          switch (transport.framing) {
            case "rtu" -> rtuFrameAt(bytes, start, reply);
            case "data" -> dataFrameAt(bytes, start, reply);
            default -> false;
          };
      if (forged) {
        return true;
      }
    }
    return false;
  }

  static int rtuStep(int before, byte octet) {
    int crc = before ^ octet & 0xFF;
    for (int bit = 0; bit < 8; bit++) {
      crc = (crc & 1) == 0 ? crc >>> 1 : crc >>> 1 ^ 0xA001;
    }
    return crc;
  }

  private static boolean rtuFrameAt(byte[] bytes, int start, byte[] reply) {
    int crc = 0xFFFF;
    for (int at = start; at < bytes.length; at++) {
      crc = rtuStep(crc, bytes[at]);
      if (crc == 0) {
        return !Arrays.equals(bytes, start, at + 1, reply, 0, reply.length);
      }
    }
    return false;
  }

  private static boolean dataFrameAt(byte[] bytes, int start, byte[] reply) {
    int crc = 0;
    for (int at = start; bytes[start] == (byte) 0xB5 && at < bytes.length; at++) {
      int octet = bytes[at] & 0xFF;
      if (octet == 0xC5 && ++at < bytes.length) {
        octet = bytes[at] == 0 ? 0xB5 : 0xC5;
      }
      crc ^= octet << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 0x8000) == 0 ? crc << 1 : (crc << 1 ^ 0x1021) & 0xFFFF;
      }
      if (crc == 0 && at < bytes.length) {
        return !Arrays.equals(bytes, start, at + 1, reply, 0, reply.length);
      }
    }
    return false;
  }
}
