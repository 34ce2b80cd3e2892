package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Offers bytes to a telegram piece by piece, as the server does. */
final class ReplyFeeder<T> {
  final List<Decoded.Skip<T>> skips = new ArrayList<>();
  Outcome<T> outcome;
  Outcome<T> ifNoMore;

  private ReplyFeeder() {}

  static <T> ReplyFeeder<T> of(Telegram<T> telegram, byte[]... pieces) {
    var reception = new ReplyFeeder<T>();
    ByteBuffer buffer =
        ByteBuffer.allocate(Stream.of(pieces).mapToInt(piece -> piece.length).sum()).limit(0);
    for (byte[] piece : pieces) {
      int end = buffer.limit();
      buffer.limit(end + piece.length).put(end, piece);
      reception.drain(telegram, buffer);
    }
    return reception;
  }

  static byte[][] pieces(byte[] bytes, int size) {
    return IntStream.iterate(0, at -> at < bytes.length, at -> at + size)
        .mapToObj(at -> Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + size)))
        .toArray(byte[][]::new);
  }

  static byte[] joined(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  List<Decoded.Kind> kinds() {
    return skips.stream().map(Decoded.Skip::kind).toList();
  }

  /** What the server holds once the timeout has passed. */
  Outcome<T> atLast() {
    return outcome != null ? outcome : ifNoMore;
  }

  private void drain(Telegram<T> telegram, ByteBuffer buffer) {
    while (outcome == null && buffer.hasRemaining()) {
      int position = buffer.position();
      int waiting = buffer.remaining();
      Decoded<T> decoded = telegram.decode(buffer, ModbusFixture.SEQUENCE);
      if (buffer.position() != position || buffer.remaining() != waiting) {
        throw new AssertionError("decoding moved the buffer");
      }
      ifNoMore = null;
      if (decoded instanceof Decoded.Reply<T> reply) {
        outcome = reply.outcome();
        buffer.position(position + reply.length());
      } else if (decoded instanceof Decoded.Skip<T> skip && skip.length() > 0) {
        skips.add(skip);
        buffer.position(position + skip.length());
      } else if (decoded instanceof Decoded.Incomplete<T> incomplete && waiting < 513) {
        ifNoMore = incomplete.ifNoMore();
        return;
      } else {
        throw new AssertionError("no progress with " + waiting + " bytes: " + decoded);
      }
    }
  }
}
