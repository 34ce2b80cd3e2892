package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Frame;
import java.time.Duration;
import java.util.Arrays;

/**
 * Parity mode and break mode. They differ only in how the link marks the start of a request; the
 * bytes are {@code body CRC(2)} one way, and {@code data CRC(2)}, {@code 06 00} or {@code 15 00}
 * the other.
 */
record ParityBreakFraming(Frame.Start start) implements SbusFraming {
  static final byte ACK = 0x06;
  static final byte NAK = 0x15;

  @Override
  public Frame request(SbusRequest request, int sequence) {
    return new Frame(Crc.append(request.body()), start);
  }

  @Override
  public Decoded<byte[]> reply(byte[] received, SbusRequest request, int sequence) {
    return new ParityBreakReply(received, request).judge();
  }

  @Override
  public int requestCharacters(int bodyBytes) {
    return (start instanceof Frame.Start.Break low ? low.characters() : 0) + bodyBytes + Crc.BYTES;
  }

  @Override
  public int replyCharacters(int dataBytes) {
    return dataBytes + Crc.BYTES;
  }

  /**
   * After a stray 00, one reply in 256 checks out a byte early, with shifted data. Only the byte
   * that follows gives it away, and a USB adapter may hold that back for 16 ms.
   */
  @Override
  public long settleNanos(CharacterFormat characters) {
    return characters.nanos(2) + Duration.ofMillis(20).toNanos();
  }

  /** A simulated slave sees no ninth bit and no break, so it finds requests by their CRC. */
  @Override
  public Decoded<ReceivedRequest> decodeRequest(byte[] received) {
    Decoded<ReceivedRequest> atHead = decodeRequest(received, 0);
    // A port that does not report a break delivers it as 00.
    boolean afterBreak =
        !(atHead instanceof Decoded.Reply<?>)
            && received[0] == 0
            && decodeRequest(received, 1) instanceof Decoded.Reply<?>;
    return afterBreak ? DecodeResults.noise(1) : atHead;
  }

  @Override
  public byte[] data(byte[] data, int sequence) {
    return Crc.append(data);
  }

  @Override
  public byte[] acknowledgement(Acknowledgement acknowledgement, int sequence) {
    return new byte[] {acknowledgement == Acknowledgement.ACK ? ACK : NAK, 0};
  }

  private static Decoded<ReceivedRequest> decodeRequest(byte[] received, int from) {
    if (received.length - from < RequestParser.HEAD) {
      return new Decoded.Incomplete<>();
    }
    int bodyBytes = RequestParser.bodyLength(received[from + 1], received[from + 2]);
    if (bodyBytes == RequestParser.UNKNOWN_COMMAND) {
      return DecodeResults.noise(1);
    }
    int end = from + bodyBytes + Crc.BYTES;
    if (received.length < end) {
      return new Decoded.Incomplete<>();
    }
    return Crc.holds(received, from, end)
        ? DecodeResults.answer(
            end, new ReceivedRequest(Arrays.copyOfRange(received, from, from + bodyBytes), 0))
        : DecodeResults.badCrc(1);
  }
}
