package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.link.Frame;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;

/** Ether-S-Bus: {@code length(4) version type sequence(2) attribute payload CRC(2)}. */
record EtherFraming() implements SbusFraming {
  private static final int TYPE_AT = 5;
  private static final int SEQUENCE_AT = 6;
  private static final int ATTRIBUTE_AT = 8;
  private static final int HEADER = 9;
  private static final int OVERHEAD = HEADER + Crc.BYTES;

  /** A frame whose CRC holds. */
  private record Datagram(int sequence, byte attribute, byte[] payload) {
    int length() {
      return OVERHEAD + payload.length;
    }
  }

  @Override
  public Frame request(SbusRequest request, int sequence) {
    return new Frame(frame(REQUEST, request.body(), sequence));
  }

  @Override
  public Decoded<byte[]> reply(byte[] received, SbusRequest request, int sequence) {
    return open(received, datagram -> judge(datagram, request, sequence));
  }

  @Override
  public int requestCharacters(int bodyBytes) {
    return OVERHEAD + bodyBytes;
  }

  @Override
  public int replyCharacters(int dataBytes) {
    return OVERHEAD + (dataBytes == 0 ? 2 : dataBytes);
  }

  @Override
  public Decoded<ReceivedRequest> decodeRequest(byte[] received) {
    return open(
        received,
        datagram ->
            datagram.attribute == REQUEST && datagram.payload.length >= 2
                ? DecodeResults.answer(
                    datagram.length(), new ReceivedRequest(datagram.payload, datagram.sequence))
                : DecodeResults.noise(datagram.length()));
  }

  @Override
  public byte[] data(byte[] data, int sequence) {
    return frame(DATA, data, sequence);
  }

  @Override
  public byte[] acknowledgement(Acknowledgement acknowledgement, int sequence) {
    return frame(ACKNOWLEDGEMENT, acknowledgement.bytes(), sequence);
  }

  private static byte[] frame(byte attribute, byte[] payload, int sequence) {
    byte version = (byte) (attribute == REQUEST ? 1 : 0);
    ByteBuffer frame = ByteBuffer.allocate(HEADER + payload.length);
    frame.putInt(OVERHEAD + payload.length).put(version).put((byte) 0).putShort((short) sequence);
    return Crc.append(frame.put(attribute).put(payload).array());
  }

  private static Decoded<byte[]> judge(Datagram datagram, SbusRequest request, int sequence) {
    int length = datagram.length();
    byte[] payload = datagram.payload;
    if (datagram.attribute == REQUEST) {
      return DecodeResults.request(length);
    }
    if (datagram.sequence != sequence) {
      return new Decoded.Skip<>(length, Decoded.Kind.FOREIGN, "the reply to another request");
    }
    if (datagram.attribute == DATA) {
      return payload.length == request.replyBytes()
          ? DecodeResults.answer(length, payload)
          : DecodeResults.wrongSize(length, payload.length, request);
    }
    return payload.length == 2
        ? Acknowledgement.judge(request, length, ByteBuffer.wrap(payload).getChar())
        : new Decoded.Skip<>(length, Decoded.Kind.MALFORMED, "an ACK or NAK of the wrong length");
  }

  private static <T> Decoded<T> open(byte[] received, Function<Datagram, Decoded<T>> judge) {
    int start = 0;
    while (start < received.length && !mayStartAt(received, start)) {
      start++;
    }
    if (start > 0) {
      return DecodeResults.noise(start);
    }
    ByteBuffer frame = ByteBuffer.wrap(received);
    if (received.length < HEADER || received.length < frame.getInt(0)) {
      return new Decoded.Incomplete<>();
    }
    int length = frame.getInt(0);
    if (!Crc.holds(received, 0, length)) {
      return DecodeResults.badCrc(length);
    }
    byte[] payload = Arrays.copyOfRange(received, HEADER, length - Crc.BYTES);
    return judge.apply(new Datagram(frame.getChar(SEQUENCE_AT), received[ATTRIBUTE_AT], payload));
  }

  /** Whether as much of a header as has come is possible. The version may be anything. */
  private static boolean mayStartAt(byte[] received, int start) {
    ByteBuffer header = ByteBuffer.wrap(Arrays.copyOfRange(received, start, start + HEADER));
    int length = header.getInt(0);
    return length >= (received.length - start < Integer.BYTES ? 0 : OVERHEAD + 1)
        && length <= LONGEST_FRAME
        && header.get(TYPE_AT) == 0
        && (header.get(ATTRIBUTE_AT) & 0xFF) <= ACKNOWLEDGEMENT;
  }
}
