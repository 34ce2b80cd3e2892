package io.pcdbridge.fuzz;

import java.util.stream.Stream;

/** Something that must hold for any bytes at all. */
interface FuzzTarget {
  /** Sound inputs from which to start. */
  Stream<byte[]> seeds();

  /** Throws if the input breaks a promise. */
  void check(byte[] input);
}
