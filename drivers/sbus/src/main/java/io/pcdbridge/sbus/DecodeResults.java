package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Decoded.Kind;
import io.pcdbridge.core.driver.Outcome;

/** The decoding results that all framings share. */
final class DecodeResults {
  private DecodeResults() {}

  static <T> Decoded<T> answer(int length, T value) {
    return new Decoded.Reply<>(length, new Outcome.Answer<>(value));
  }

  static <T> Decoded<T> noise(int length) {
    return new Decoded.Skip<>(length, Kind.NOISE, "bytes that are no S-Bus frame");
  }

  static <T> Decoded<T> badCrc(int length) {
    return new Decoded.Skip<>(length, Kind.BAD_CHECKSUM, "a frame with a wrong CRC");
  }

  static <T> Decoded<T> request(int length) {
    return new Decoded.Skip<>(
        length,
        Kind.FOREIGN,
        "a request in place of a reply: the adapter echoes (set `echo = true`), or the line has"
            + " another master");
  }

  static <T> Decoded<T> wrongSize(int length, int dataBytes, SbusRequest request) {
    String cause =
        request.command().writes()
            ? "data in reply to a write"
            : "a reply with " + dataBytes + " bytes of data in place of " + request.replyBytes();
    return new Decoded.Skip<>(length, Kind.MALFORMED, cause);
  }
}
