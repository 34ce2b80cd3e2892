package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the reply in parity and break mode, where nothing marks its start.
 *
 * <p>It is never searched for by sliding along the bytes. Any run of zeros has a good CRC, so has a
 * request, and an ACK has none at all: a search would find replies inside other frames. What is not
 * the reply, give or take an echo or the glitch of a transmitter switching, is dropped whole, and
 * costs one attempt.
 */
record ParityBreakReply(byte[] received, SbusRequest request) {
  private static final int LONGEST_GLITCH = 2;

  Decoded<byte[]> judge() {
    boolean mayBeEcho = false;
    for (byte[] echo : echoes()) {
      int shared = Math.min(echo.length, received.length);
      if (Arrays.equals(echo, 0, shared, received, 0, shared)) {
        if (shared == echo.length) {
          return DecodeResults.request(shared);
        }
        mayBeEcho = true;
      }
    }
    Decoded<byte[]> decoded = withoutEcho();
    if (!mayBeEcho || decoded instanceof Decoded.Incomplete<?>) {
      return decoded;
    }
    return new Decoded.Incomplete<>(
        decoded instanceof Decoded.Reply<byte[]> reply ? reply.outcome() : null);
  }

  /** The request as an adapter may return it: whole, after its break, or without its station. */
  private List<byte[]> echoes() {
    byte[] sent = Crc.append(request.body());
    byte[] afterBreak = ByteBuffer.allocate(1 + sent.length).put((byte) 0).put(sent).array();
    // A port that checks parity drops the one byte whose ninth bit is set. But reading C 0 of
    // station 0 is all zeros, and that less one byte is the very reply for a counter at 0.
    return zeros(sent)
        ? List.of(sent)
        : List.of(sent, afterBreak, Arrays.copyOfRange(sent, 1, sent.length));
  }

  private Decoded<byte[]> withoutEcho() {
    if (beginsReply(0)) {
      return received.length < size() ? incomplete() : whole();
    }
    int glitch = leadingGlitch();
    if (glitch > 0 && beginsReply(glitch) && onlyGlitchFrom(glitch + size())) {
      return received.length < glitch + size()
          ? new Decoded.Incomplete<>()
          : DecodeResults.noise(glitch);
    }
    if (received.length > Crc.BYTES && Crc.holds(received, 0, received.length)) {
      return DecodeResults.wrongSize(received.length, received.length - Crc.BYTES, request);
    }
    return received.length <= size() && !request.command().writes()
        ? DecodeResults.badCrc(received.length)
        : DecodeResults.noise(received.length);
  }

  /** Data may begin like a NAK, so only silence makes it one. */
  private Decoded<byte[]> incomplete() {
    boolean nak = Arrays.equals(received, new byte[] {ParityBreakFraming.NAK, 0});
    return new Decoded.Incomplete<>(nak ? nak() : null);
  }

  private Decoded<byte[]> whole() {
    int size = size();
    if (!onlyGlitchFrom(size)) {
      return new Decoded.Skip<>(
          received.length, Decoded.Kind.MALFORMED, "more bytes than the reply should have");
    }
    if (request.command().writes()) {
      return received[0] == ParityBreakFraming.ACK
          ? DecodeResults.answer(size, new byte[0])
          : new Decoded.Reply<>(size, nak());
    }
    // 00 at both ends: the CRC holds whichever is the stray one, but the values differ.
    if (received.length > size && received[0] == 0 && received[size] == 0 && !zeros(received)) {
      return new Decoded.Skip<>(
          received.length,
          Decoded.Kind.MALFORMED,
          "a reply with a stray 00 before or after it; check the line's bias resistors");
    }
    return DecodeResults.answer(size, Arrays.copyOf(received, request.replyBytes()));
  }

  /** Whether what has come, from here on, is the reply or could still become it. */
  private boolean beginsReply(int from) {
    int present = Math.min(size(), received.length - from);
    if (request.command().writes()) {
      return present < 1
          || ((received[from] == ParityBreakFraming.ACK || received[from] == ParityBreakFraming.NAK)
              && (present < 2 || received[from + 1] == 0));
    }
    int data = request.replyBytes();
    if (present <= data) {
      return true;
    }
    byte[] sound = Crc.append(Arrays.copyOfRange(received, from, from + data));
    return Arrays.equals(sound, 0, present, received, from, from + present);
  }

  /** FF, 00 FF or 00; but 00 before bits could as well be a reply with eight more of them. */
  private int leadingGlitch() {
    if (received[0] == -1) {
      return 1;
    }
    if (received[0] != 0) {
      return 0;
    }
    if (received.length > 1 && received[1] == -1 && beginsReply(2)) {
      return 2;
    }
    return request.command().writes() || !request.span().area().holdsBits() ? 1 : 0;
  }

  private boolean onlyGlitchFrom(int from) {
    return received.length - from <= (request.command().writes() ? 1 : LONGEST_GLITCH)
        && IntStream.range(from, received.length)
            .allMatch(i -> received[i] == 0 || received[i] == -1);
  }

  private int size() {
    return request.replyBytes() + Crc.BYTES;
  }

  private static Outcome<byte[]> nak() {
    return Acknowledgement.refusal(Acknowledgement.NAK.code());
  }

  private static boolean zeros(byte[] bytes) {
    return Arrays.equals(bytes, new byte[bytes.length]);
  }
}
