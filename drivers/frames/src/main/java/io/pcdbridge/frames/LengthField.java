package io.pcdbridge.frames;

import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.driver.Settings;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A frame says its own length.
 *
 * @param size 1 or 2 bytes
 * @param uncounted how many of the frame's bytes the field leaves out
 */
record LengthField(int offset, int size, boolean lowFirst, int uncounted) implements FrameEnd {
  /** Which bytes the field counts. */
  private enum Counts {
    /** Those that follow the field. */
    REST,
    FRAME
  }

  private enum ByteOrder {
    AB,
    BA
  }

  static LengthField read(Settings field) {
    int offset = field.integer("offset", 0, FrameRules.MOST_BYTES - 2).orElse(0);
    int size = field.integer("size", 1, 2).orElse(1);
    boolean whole = field.choice("counts", Counts.class).orElse(Counts.REST) == Counts.FRAME;
    int adjust = field.integer("adjust", -255, 255).orElse(0);
    return new LengthField(
        offset,
        size,
        field.choice("order", ByteOrder.class).orElse(ByteOrder.AB) == ByteOrder.BA,
        (whole ? 0 : offset + size) + adjust);
  }

  /** The bytes up to the end of the field, which every frame has. */
  int header() {
    return offset + size;
  }

  @Override
  public Framer.Cut cut(ByteBuffer received, int longest) {
    if (received.remaining() < header()) {
      return new Framer.Incomplete();
    }
    int value = 0;
    for (int i = 0; i < size; i++) {
      value |= (received.get(received.position() + offset + i) & 0xFF) << shift(i);
    }
    int length = value + uncounted;
    if (length < header() || length > longest) {
      return new Framer.Broken(
          "a length field of %d makes a frame of %d bytes, not of %d to %d; check `length-field` and `max-length`"
              .formatted(value, length, header(), longest));
    }
    return received.remaining() < length ? new Framer.Incomplete() : new Framer.Whole(length, 0);
  }

  @Override
  public byte[] enclose(byte[] content) {
    int most = (1 << (Byte.SIZE * size)) - 1;
    int value = Math.min(most, Math.max(0, Math.max(header(), content.length) - uncounted));
    byte[] frame = Arrays.copyOf(content, Math.max(header(), value + uncounted));
    for (int i = 0; i < size; i++) {
      frame[offset + i] = (byte) (value >> shift(i));
    }
    return frame;
  }

  private int shift(int index) {
    return Byte.SIZE * (lowFirst ? index : size - 1 - index);
  }
}
