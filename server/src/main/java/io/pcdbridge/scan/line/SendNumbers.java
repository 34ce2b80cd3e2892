package io.pcdbridge.scan.line;

import io.pcdbridge.core.time.Loop;

/** Numbers a channel's requests, on whichever link they go. */
final class SendNumbers {
  private int sequence;
  private long sendings;

  int nextSequence() {
    sequence = (sequence + 1) & 0xFFFF;
    return sequence;
  }

  SendStamp nextStamp(Loop loop) {
    return new SendStamp(++sendings, loop.nanoTime(), loop.epochMillis());
  }

  long sendings() {
    return sendings;
  }
}
