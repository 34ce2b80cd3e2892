package io.pcdbridge.scan.line;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Received bytes that have not been judged yet. Bounded, however much a device babbles. */
final class ReceiveBuffer {
  static final int CAPACITY = 1 << 16;

  private byte[] bytes = new byte[0];
  private int start;
  private int end;

  /** Takes the array over. */
  void add(byte[] more) {
    if (size() == 0 || size() + more.length > CAPACITY) {
      bytes = more;
      end = more.length;
    } else {
      int held = size();
      bytes = Arrays.copyOfRange(bytes, start, end + more.length);
      System.arraycopy(more, 0, bytes, held, more.length);
      end = bytes.length;
    }
    start = 0;
  }

  int size() {
    return end - start;
  }

  ByteBuffer view() {
    return ByteBuffer.wrap(bytes, start, size()).slice();
  }

  /** The array whose bytes from {@link #start} on are waiting. Only to be read. */
  byte[] array() {
    return bytes;
  }

  int start() {
    return start;
  }

  void drop(int length) {
    start += length;
  }

  /** Whether the shorter of the received bytes and the frame is the start of the other. */
  boolean startsLike(byte[] frame) {
    int common = Math.min(size(), frame.length);
    return Arrays.equals(bytes, start, start + common, frame, 0, common);
  }
}
