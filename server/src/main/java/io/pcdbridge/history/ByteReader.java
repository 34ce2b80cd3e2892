package io.pcdbridge.history;

import java.util.Arrays;

/** Reads what a {@link ByteWriter} wrote. It trusts its bytes, so check their checksum first. */
public final class ByteReader {
  private final byte[] bytes;
  private int position;

  public ByteReader(byte[] bytes) {
    this(bytes, 0);
  }

  public ByteReader(byte[] bytes, int from) {
    this.bytes = bytes;
    position = from;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public int octet() {
    return bytes[position++] & 0xFF;
  }

  public long unsigned() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = octet();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
  }

  public int count() {
    return Math.toIntExact(unsigned());
  }

  public long signed() {
    long folded = unsigned();
    return (folded >>> 1) ^ -(folded & 1);
  }

  public long fixed(int length) {
    long value = 0;
    for (int i = 0; i < length; i++) {
      value |= (long) octet() << (8 * i);
    }
    return value;
  }

  public byte[] bytes() {
    int length = count();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  /** Passes over what {@link #bytes} would give. */
  public void skipBytes() {
    int length = count();
    position += length;
  }
}
