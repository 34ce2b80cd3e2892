package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.link.Frame;
import io.pcdbridge.sbus.Escapes.Unescaped;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.BiFunction;

/** Serial data mode: {@code B5 attribute payload CRC(2)}, escaped, and with no mark at its end. */
record DataFraming(CrcCovers crcCovers) implements SbusFraming {
  private static final int HEADER = 2;
  private static final int OVERHEAD = HEADER + Crc.BYTES;

  /** Whether the CRC is computed before escaping or after. No hardware has shown which. */
  enum CrcCovers {
    UNESCAPED,
    ESCAPED;

    int crc(byte[] frame) {
      return Crc.of(this == ESCAPED ? Escapes.escape(frame) : frame);
    }

    boolean holds(byte[] frame, int length) {
      int end = length - Crc.BYTES;
      return crc(Arrays.copyOf(frame, end)) == ByteBuffer.wrap(frame).getChar(end);
    }

    CrcCovers other() {
      return this == ESCAPED ? UNESCAPED : ESCAPED;
    }

    String setting() {
      return "`crc-covers = " + name().toLowerCase(Locale.ROOT) + "`";
    }
  }

  @Override
  public Frame request(SbusRequest request, int sequence) {
    return new Frame(frame(REQUEST, request.body()));
  }

  @Override
  public Decoded<byte[]> reply(byte[] received, SbusRequest request, int sequence) {
    if (received[0] != Escapes.START) {
      return DecodeResults.noise(Escapes.nextStart(received));
    }
    Unescaped frame = Escapes.unescape(received);
    if (frame.bytes().length < HEADER) {
      return unfinished(frame);
    }
    return switch (frame.bytes()[1]) {
      case REQUEST -> openRequest(frame, (length, body) -> DecodeResults.request(length));
      case DATA -> openData(frame, request);
      case ACKNOWLEDGEMENT ->
          open(
              frame,
              2,
              (length, code) ->
                  Acknowledgement.judge(request, length, ByteBuffer.wrap(code).getChar()));
      default -> DecodeResults.noise(frame.extent());
    };
  }

  @Override
  public int requestCharacters(int bodyBytes) {
    return OVERHEAD + bodyBytes;
  }

  @Override
  public int replyCharacters(int dataBytes) {
    return OVERHEAD + (dataBytes == 0 ? 2 : dataBytes);
  }

  /**
   * A station that reads the CRC the other way says nothing, so the hint must be attached to the
   * request.
   */
  @Override
  public String caveat(SbusRequest request) {
    byte[] frame = headed(REQUEST, request.body());
    return crcCovers.crc(frame) == crcCovers.other().crc(frame)
        ? ""
        : " (has an escape; if unanswered, try " + crcCovers.other().setting() + ")";
  }

  @Override
  public Decoded<ReceivedRequest> decodeRequest(byte[] received) {
    if (received[0] != Escapes.START || (received.length > 1 && received[1] != REQUEST)) {
      return DecodeResults.noise(Escapes.nextStart(received));
    }
    return openRequest(
        Escapes.unescape(received),
        (length, body) -> DecodeResults.answer(length, new ReceivedRequest(body, 0)));
  }

  @Override
  public byte[] data(byte[] data, int sequence) {
    return frame(DATA, data);
  }

  @Override
  public byte[] acknowledgement(Acknowledgement acknowledgement, int sequence) {
    return frame(ACKNOWLEDGEMENT, acknowledgement.bytes());
  }

  private byte[] frame(byte attribute, byte[] payload) {
    byte[] frame = headed(attribute, payload);
    return Escapes.escape(Crc.append(frame, crcCovers.crc(frame)));
  }

  private static byte[] headed(byte attribute, byte[] payload) {
    ByteBuffer frame = ByteBuffer.allocate(HEADER + payload.length);
    return frame.put(Escapes.START).put(attribute).put(payload).array();
  }

  private Decoded<byte[]> openData(Unescaped frame, SbusRequest request) {
    int dataBytes = frame.bytes().length - OVERHEAD;
    if (request.command().writes()) {
      return DecodeResults.wrongSize(frame.extent(), dataBytes, request);
    }
    Decoded<byte[]> decoded = open(frame, request.replyBytes(), DecodeResults::answer);
    boolean soundAtAnotherSize =
        decoded instanceof Decoded.Skip<?>
            && dataBytes > 0
            && crcCovers.holds(frame.bytes(), frame.bytes().length);
    return soundAtAnotherSize
        ? DecodeResults.wrongSize(frame.extent(), dataBytes, request)
        : decoded;
  }

  private <T> Decoded<T> openRequest(
      Unescaped frame, BiFunction<Integer, byte[], Decoded<T>> judge) {
    byte[] bytes = frame.bytes();
    if (bytes.length < HEADER + RequestParser.HEAD) {
      return unfinished(frame);
    }
    int bodyBytes = RequestParser.bodyLength(bytes[HEADER + 1], bytes[HEADER + 2]);
    return bodyBytes == RequestParser.UNKNOWN_COMMAND
        ? DecodeResults.request(frame.extent())
        : open(frame, bodyBytes, judge);
  }

  /**
   * Passes the length on the wire and the payload to the callback, once the frame is complete and
   * its CRC is right.
   */
  private <T> Decoded<T> open(
      Unescaped frame, int payloadBytes, BiFunction<Integer, byte[], Decoded<T>> judge) {
    byte[] bytes = frame.bytes();
    int length = OVERHEAD + payloadBytes;
    if (bytes.length < length) {
      return unfinished(frame);
    }
    if (crcCovers.holds(bytes, length)) {
      byte[] payload = Arrays.copyOfRange(bytes, HEADER, HEADER + payloadBytes);
      return judge.apply(Escapes.wireLength(bytes, length), payload);
    }
    if (crcCovers.other().holds(bytes, length)) {
      return new Decoded.Skip<>(
          frame.extent(),
          Decoded.Kind.BAD_CHECKSUM,
          "a frame with a wrong CRC, which would be right with " + crcCovers.other().setting());
    }
    return DecodeResults.badCrc(frame.extent());
  }

  private static <T> Decoded<T> unfinished(Unescaped frame) {
    return frame.ended()
        ? new Decoded.Skip<>(frame.extent(), Decoded.Kind.NOISE, "a frame that broke off")
        : new Decoded.Incomplete<>();
  }
}
