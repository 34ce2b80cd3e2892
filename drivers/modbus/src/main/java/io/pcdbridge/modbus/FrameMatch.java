package io.pcdbridge.modbus;

/** What starts at some place in the received bytes. */
sealed interface FrameMatch {
  FrameMatch PARTIAL = new Partial();
  FrameMatch NOISE = new Noise();

  /** A sound frame. */
  record Whole(int length, Adu adu) implements FrameMatch {}

  /** A frame with a wrong checksum, and whose it claims to be. */
  record Corrupt(int station, int function) implements FrameMatch {}

  /** Perhaps a frame, if more comes. */
  record Partial() implements FrameMatch {}

  /** No frame. */
  record Noise() implements FrameMatch {}
}
