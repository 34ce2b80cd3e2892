package io.pcdbridge.core.link;

import java.io.IOException;
import java.time.Duration;

/**
 * An open serial port. Any call may block, so none is made on a loop. The message of each exception
 * is ready for the user.
 */
interface Port {
  /** Opens real ports, or fakes of them. */
  interface Opener {
    /** With {@code rs485}, the kernel is to switch the transmitter. */
    Port open(String name, CharacterFormat format, boolean rs485) throws IOException;
  }

  /** A control line that we drive. */
  enum Signal {
    RTS,
    DTR,
    /** The data line, held low while this is on. */
    BREAK,
    /** The parity bit of the characters that follow. */
    NINTH_BIT
  }

  /** How long a read waits for input, which is the library's shortest. */
  Duration READ_WAIT = Duration.ofMillis(100);

  /** Waits for input, and returns how much came. */
  int read(byte[] buffer) throws IOException;

  /** How many bytes can be read without a wait. */
  int unread() throws IOException;

  /** How many bytes the system has taken and not sent, as far as it says. */
  int unsent();

  /** Drops what is unsent, and with it what is unread. */
  void discard();

  /** Returns as soon as the system has taken the bytes. */
  void write(byte[] bytes) throws IOException;

  /** Returns once the last bit has left. */
  void writeOut(byte[] bytes) throws IOException;

  void set(Signal signal, boolean on) throws IOException;

  boolean clearToSend();

  boolean carrier();

  void pause(long nanos);

  void close();
}
