package io.pcdbridge.mqtt.client;

import java.util.function.LongConsumer;

/**
 * Lets acknowledgements gather while the broker's window is full. A near broker answers each
 * message at once, and waking up for each answer costs both sides more than the message itself. A
 * far broker's answers take longer than the pause anyway.
 */
final class WindowPause {
  /** While many wait, the pause should end before the broker runs out of work. */
  private static final long HURRIED_NANOS_A_MESSAGE = 15_000;

  /** Otherwise it should last until the broker has answered the whole window. */
  private static final long NANOS_A_MESSAGE = 35_000;

  private static final int MANY = 1000;
  private static final long LONGEST_NANOS = 1_000_000;

  private final int window;
  private final LongConsumer sleep;
  private boolean paused;

  /** {@code sleep} takes nanoseconds, since the event loop's timers know only milliseconds. */
  WindowPause(int window, LongConsumer sleep) {
    this.window = window;
    this.sleep = sleep;
  }

  /** So many messages have just filled the window, and more are waiting. */
  void filledBy(int messages, int waiting) {
    // A broker without TCP_NODELAY sends one acknowledgement, and holds back the others until it
    // hears from us. So if a pause has freed only a few places, the rest is coming now.
    paused = !paused || 2 * messages > window;
    if (paused) {
      long each = waiting > MANY ? HURRIED_NANOS_A_MESSAGE : NANOS_A_MESSAGE;
      sleep.accept(Math.min(LONGEST_NANOS, window * each));
    }
  }
}
