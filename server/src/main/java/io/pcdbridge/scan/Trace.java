package io.pcdbridge.scan;

/** Bytes that went out or came in, and what they meant. */
public record Trace(long epochMillis, Kind kind, byte[] bytes, String meaning) {
  /** What the bytes were taken for. */
  public enum Kind {
    SENT,
    /** The reply to a request, be it an answer or a refusal. */
    REPLY,
    /** A frame that a device sent unasked. */
    FRAME,
    /** An echo, noise, or a frame that was late, damaged or another's. */
    DROPPED
  }

  public boolean sent() {
    return kind == Kind.SENT;
  }

  public boolean isReply() {
    return kind == Kind.REPLY;
  }
}
