package io.pcdbridge.scan.traffic;

import io.pcdbridge.scan.Trace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The last frames of one channel, in arrays that are used round and round. Adding a frame copies
 * its bytes, and makes neither an object nor a text. It belongs to the channel's loop.
 */
public final class RecentFrames {
  static final int FRAMES = 32;
  static final int BYTES = 2048;

  /** Of a longer frame only the start is kept. The longest Modbus ASCII frame has 513 bytes. */
  public static final int LONGEST_FRAME = 520;

  private static final class Slot {
    long epochMillis;
    Trace.Kind kind = Trace.Kind.SENT;
    Supplier<String> meaning = String::new;

    /** Counted over all bytes that were ever kept. */
    long start;

    int length;
  }

  private final Slot[] slots = new Slot[FRAMES];
  private final byte[] bytes = new byte[BYTES];
  private long frames;
  private long end;

  public RecentFrames() {
    for (int i = 0; i < FRAMES; i++) {
      slots[i] = new Slot();
    }
  }

  /** The meaning is asked for later and on another thread, so it may use nothing that changes. */
  public void add(
      long epochMillis,
      Trace.Kind kind,
      byte[] source,
      int from,
      int length,
      Supplier<String> meaning) {
    Slot slot = slot(frames++);
    slot.epochMillis = epochMillis;
    slot.kind = kind;
    slot.start = end;
    slot.length = 0;
    extend(source, from, length, meaning);
  }

  /**
   * Adds bytes to the last frame if that was dropped too, and otherwise as a new one. A damaged
   * reply is dropped in many steps, which must not push out its request.
   */
  public void addToDropped(
      long epochMillis, byte[] source, int from, int length, Supplier<String> meaning) {
    if (frames > 0 && slot(frames - 1).kind == Trace.Kind.DROPPED) {
      extend(source, from, length, meaning);
    } else {
      add(epochMillis, Trace.Kind.DROPPED, source, from, length, meaning);
    }
  }

  /** A copy that any thread may read, oldest first. */
  public List<KeptFrame> copy() {
    List<KeptFrame> copy = new ArrayList<>();
    for (long number = Math.max(0, frames - FRAMES); number < frames; number++) {
      Slot slot = slot(number);
      if (end - slot.start <= BYTES) {
        byte[] kept = new byte[Math.min(slot.length, LONGEST_FRAME)];
        int at = (int) (slot.start % BYTES);
        int first = Math.min(kept.length, BYTES - at);
        System.arraycopy(bytes, at, kept, 0, first);
        System.arraycopy(bytes, 0, kept, first, kept.length - first);
        copy.add(new KeptFrame(slot.epochMillis, slot.kind, kept, slot.length, slot.meaning));
      }
    }
    return List.copyOf(copy);
  }

  private void extend(byte[] source, int from, int length, Supplier<String> meaning) {
    Slot slot = slot(frames - 1);
    int kept = Math.max(0, Math.min(length, LONGEST_FRAME - slot.length));
    int at = (int) (end % BYTES);
    int first = Math.min(kept, BYTES - at);
    System.arraycopy(source, from, bytes, at, first);
    System.arraycopy(source, from + first, bytes, 0, kept - first);
    end += kept;
    slot.length = (int) Math.min(Integer.MAX_VALUE, (long) slot.length + length);
    slot.meaning = meaning;
  }

  private Slot slot(long number) {
    return slots[(int) (number % FRAMES)];
  }
}
