package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;

/**
 * Whole numbers in as few bits as their spread needs. Each block holds either the numbers or the
 * steps between them, as distances from the smallest. Sums may overflow, and are still exact.
 */
final class PackedLongs {
  private static final int BLOCK = 64;
  private static final int AS_STEPS = 0x80;

  private PackedLongs() {}

  static void write(long[] numbers, ByteWriter out) {
    if (numbers.length == 0) {
      return;
    }
    out.signed(numbers[0]);
    long[] steps = new long[numbers.length];
    for (int i = 1; i < numbers.length; i++) {
      steps[i] = numbers[i] - numbers[i - 1];
    }
    for (int from = 1; from < numbers.length; from += BLOCK) {
      int to = Math.min(numbers.length, from + BLOCK);
      Spread ofNumbers = Spread.of(numbers, from, to);
      Spread ofSteps = Spread.of(steps, from, to);
      boolean asSteps = ofSteps.bits <= ofNumbers.bits;
      Spread spread = asSteps ? ofSteps : ofNumbers;
      out.octet(spread.bits | (asSteps ? AS_STEPS : 0));
      out.signed(spread.least);
      pack(asSteps ? steps : numbers, from, to, spread, out);
    }
  }

  static long[] read(int count, ByteReader in) {
    return readInto(new long[count], 0, in);
  }

  /** Fills the array from an index on, and returns it. */
  static long[] readInto(long[] numbers, int first, ByteReader in) {
    if (first < numbers.length) {
      numbers[first] = in.signed();
    }
    for (int from = first + 1; from < numbers.length; from += BLOCK) {
      int to = Math.min(numbers.length, from + BLOCK);
      int header = in.octet();
      unpack(numbers, from, to, new Spread(in.signed(), header & ~AS_STEPS), in);
      if (header >= AS_STEPS) {
        for (int i = from; i < to; i++) {
          numbers[i] += numbers[i - 1];
        }
      }
    }
    return numbers;
  }

  private static void pack(long[] numbers, int from, int to, Spread spread, ByteWriter out) {
    long waiting = 0;
    int waitingBits = 0;
    for (int i = from; i < to; i++) {
      long distance = numbers[i] - spread.least;
      // In halves, so that what waits always fits a long.
      for (int done = 0; done < spread.bits; done += Integer.SIZE) {
        waiting |= ((distance >>> done) & 0xFFFF_FFFFL) << waitingBits;
        waitingBits += Math.min(Integer.SIZE, spread.bits - done);
        for (; waitingBits >= Byte.SIZE; waitingBits -= Byte.SIZE) {
          out.octet((int) waiting);
          waiting >>>= Byte.SIZE;
        }
      }
    }
    if (waitingBits > 0) {
      out.octet((int) waiting);
    }
  }

  private static void unpack(long[] numbers, int from, int to, Spread spread, ByteReader in) {
    long waiting = 0;
    int waitingBits = 0;
    for (int i = from; i < to; i++) {
      long distance = 0;
      for (int done = 0; done < spread.bits; done += Integer.SIZE) {
        int bits = Math.min(Integer.SIZE, spread.bits - done);
        for (; waitingBits < bits; waitingBits += Byte.SIZE) {
          waiting |= (long) in.octet() << waitingBits;
        }
        distance |= (waiting & ((1L << bits) - 1)) << done;
        waiting >>>= bits;
        waitingBits -= bits;
      }
      numbers[i] = spread.least + distance;
    }
  }

  /** The smallest of some numbers, and the bits that the distance to the largest takes. */
  private record Spread(long least, int bits) {
    static Spread of(long[] numbers, int from, int to) {
      long least = Long.MAX_VALUE;
      long most = Long.MIN_VALUE;
      for (int i = from; i < to; i++) {
        least = Math.min(least, numbers[i]);
        most = Math.max(most, numbers[i]);
      }
      return new Spread(least, Long.SIZE - Long.numberOfLeadingZeros(most - least));
    }
  }
}
