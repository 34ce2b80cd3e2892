package io.pcdbridge.sbus;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Data mode keeps B5 for the start of a frame: later, B5 is {@code C5 00} and C5 {@code C5 01}. */
final class Escapes {
  static final byte START = (byte) 0xB5;
  private static final byte ESCAPE = (byte) 0xC5;

  /**
   * The part of a frame that has been received.
   *
   * @param bytes unescaped, from the B5 on
   * @param extent the received bytes up to the next B5
   * @param ended whether a B5 or a wrong escape means that no more of it can come
   */
  record Unescaped(byte[] bytes, int extent, boolean ended) {}

  private Escapes() {}

  /** The first byte is the frame's B5, and stays. */
  static byte[] escape(byte[] frame) {
    ByteBuffer wire = ByteBuffer.allocate(wireLength(frame, frame.length)).put(START);
    for (int i = 1; i < frame.length; i++) {
      if (reserved(frame[i])) {
        wire.put(ESCAPE).put((byte) (frame[i] == START ? 0 : 1));
      } else {
        wire.put(frame[i]);
      }
    }
    return wire.array();
  }

  /** The frame whose B5 is the first byte received. */
  static Unescaped unescape(byte[] received) {
    int extent = nextStart(received);
    byte[] frame = new byte[extent];
    int length = 0;
    boolean broken = false;
    for (int i = 0; i < extent && !broken; i++) {
      if (received[i] != ESCAPE) {
        frame[length++] = received[i];
      } else if (++i < extent) {
        broken = received[i] != 0 && received[i] != 1;
        if (!broken) {
          frame[length++] = received[i] == 0 ? START : ESCAPE;
        }
      }
    }
    return new Unescaped(Arrays.copyOf(frame, length), extent, broken || extent < received.length);
  }

  /** Where the first B5 after the first byte is, or else the end. */
  static int nextStart(byte[] received) {
    int at = 1;
    while (at < received.length && received[at] != START) {
      at++;
    }
    return at;
  }

  /** How many bytes the first {@code length} of a frame take on the wire. */
  static int wireLength(byte[] frame, int length) {
    int wire = length;
    for (int i = 1; i < length; i++) {
      wire += reserved(frame[i]) ? 1 : 0;
    }
    return wire;
  }

  private static boolean reserved(byte value) {
    return value == START || value == ESCAPE;
  }
}
