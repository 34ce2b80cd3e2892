package io.pcdbridge.core.driver;

import io.pcdbridge.core.link.Frame;
import java.nio.ByteBuffer;

/**
 * One request, which can also recognise its reply. Pure and immutable.
 *
 * @param <T> what the answer holds
 */
public interface Telegram<T> {
  /** The request, with this sequence number (0 to 65535) if the framing has one. */
  Frame encode(int sequence);

  /**
   * Judges the bytes at the head of {@code received}, from its position to its limit, without
   * moving either. There is at least one. They may be anything: noise, half a reply, a reply and
   * more, or the reply to another request. A frame ends where its length says. Never throws.
   */
  Decoded<T> decode(ByteBuffer received, int sequence);

  Timing timing();

  /** What it asks, for logs and traces: "station 3: read R 100..103". */
  String meaning();

  /** False for a broadcast, after which the line stays quiet for the timeout. */
  default boolean expectsReply() {
    return true;
  }
}
