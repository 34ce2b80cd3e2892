package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Span;
import java.nio.ByteBuffer;

/** Cells as they travel: words high byte first, and bits from the lowest of the first byte on. */
final class CellPacking {
  private CellPacking() {}

  static int bytes(Span span) {
    return (span.count() * span.area().cellBits() + 7) / 8;
  }

  /** Spare bits are 0. */
  static byte[] pack(Span span, int[] cells) {
    ByteBuffer packed = ByteBuffer.allocate(bytes(span));
    for (int i = 0; i < span.count(); i++) {
      switch (span.area().cellBits()) {
        case 1 -> packed.array()[i / 8] |= (byte) (cells[i] == 0 ? 0 : 1 << (i % 8));
        case 8 -> packed.put((byte) cells[i]);
        default -> packed.putInt(cells[i]);
      }
    }
    return packed.array();
  }

  /** Spare bits are ignored. */
  static int[] unpack(Span span, byte[] bytes) {
    ByteBuffer packed = ByteBuffer.wrap(bytes);
    int[] cells = new int[span.count()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] =
          switch (span.area().cellBits()) {
            case 1 -> (bytes[i / 8] >> (i % 8)) & 1;
            case 8 -> bytes[i] & 0xFF;
            default -> packed.getInt();
          };
    }
    return cells;
  }
}
