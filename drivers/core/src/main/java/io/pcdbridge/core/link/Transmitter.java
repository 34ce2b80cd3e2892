package io.pcdbridge.core.link;

import io.pcdbridge.core.link.Port.Signal;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Puts frames on a serial line, with their start marks and control lines. A frame that needs either
 * holds up the port's writer until it has left, since each step must follow the last bit of the one
 * before.
 */
final class Transmitter {
  private static final long CTS_POLL = Duration.ofMillis(1).toNanos();

  private final Port port;
  private final CharacterFormat format;
  private final Keying keying;

  Transmitter(Port port, CharacterFormat format, Keying keying) {
    this.port = port;
    this.format = format;
    this.keying = keying;
  }

  /** Opening a port raises DTR and RTS; this lowers those that are low when idle. */
  void lowerIdleLines() throws IOException {
    if (!keying.dtr()) {
      port.set(Signal.DTR, false);
    }
    if (keying.rts()) {
      port.set(Signal.RTS, false);
    }
  }

  /** Says whether it was sent. Waiting for CTS can take long, so it asks again after that. */
  boolean send(Frame frame, BooleanSupplier maySend) throws IOException {
    if (!maySend.getAsBoolean()) {
      return false;
    }
    if (!keying.rts()) {
      write(frame);
      return true;
    }
    port.set(Signal.RTS, true);
    try {
      awaitClearToSend();
      boolean allowed = maySend.getAsBoolean();
      if (allowed) {
        write(frame);
      }
      return allowed;
    } finally {
      // A transmitter that is left on jams the line for every station.
      port.set(Signal.RTS, false);
    }
  }

  private void awaitClearToSend() {
    for (long left = keying.tsDelay().toNanos();
        left > 0 && !port.clearToSend();
        left -= CTS_POLL) {
      port.pause(Math.min(left, CTS_POLL));
    }
  }

  private void write(Frame frame) throws IOException {
    byte[] bytes = frame.bytes();
    if (frame.start() instanceof Frame.Start.NinthBit) {
      port.set(Signal.NINTH_BIT, true);
      port.writeOut(Arrays.copyOf(bytes, 1));
      port.set(Signal.NINTH_BIT, false);
      port.writeOut(Arrays.copyOfRange(bytes, 1, bytes.length));
    } else if (frame.start() instanceof Frame.Start.Break low) {
      port.set(Signal.BREAK, true);
      port.pause(format.nanos(low.characters()));
      port.set(Signal.BREAK, false);
      // A receiver finds the next start bit only after the line has been high.
      port.pause(format.nanos(0.2));
      port.writeOut(bytes);
    } else if (keying.rts()) {
      port.writeOut(bytes);
    } else {
      port.write(bytes);
    }
  }
}
