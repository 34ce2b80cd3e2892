package io.pcdbridge.scan.line;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.traffic.FaultKind;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One sending of an exchange, and what has been heard since. */
final class Attempt {
  private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);

  final Exchange exchange;
  final byte[] request;
  final SendStamp sending;

  /** When the time for the reply ends. It counts once the link has taken the request. */
  long dueAt;

  Loop.Timer deadline = Loop.Timer.NONE;
  Loop.Timer settling = Loop.Timer.NONE;
  boolean taken;

  int skippedBytes;
  boolean echoed;
  boolean extended;

  /** The bytes waiting in the inbox may be the start of the reply. */
  Decoded.@Nullable Incomplete<?> begun;

  /** The most telling of the reasons why bytes were not the reply. */
  Decoded.@Nullable Skip<?> hint;

  Attempt(Exchange exchange, byte[] request, SendStamp sending) {
    this.exchange = exchange;
    this.request = request;
    this.sending = sending;
  }

  Decoded<?> decode(ByteBuffer received) {
    try {
      return exchange.telegram.decode(received, exchange.sequence);
    } catch (RuntimeException | Error e) {
      // A plug-in's mistake must not stop the channel.
      LOG.debug("Decoding failed for {}", exchange.telegram.meaning(), e);
      return new Decoded.Skip<>(received.limit(), Decoded.Kind.MALFORMED, "driver fault: " + e);
    }
  }

  /** Notes skipped bytes. One damaged reply counts once, in however many steps it is skipped. */
  void skipped(Decoded.Skip<?> skip) {
    skippedBytes += skip.length();
    Decoded.Kind before = hint == null ? Decoded.Kind.NOISE : hint.kind();
    switch (skip.kind()) {
      case BAD_CHECKSUM -> {
        if (before != Decoded.Kind.BAD_CHECKSUM) {
          exchange.counterSet.add(CounterSet.Count.CRC_ERRORS);
        }
      }
      case MALFORMED, FOREIGN -> exchange.counterSet.add(CounterSet.Count.STRAYS);
      case NOISE -> {}
    }
    if (hint == null || before == Decoded.Kind.NOISE || before == Decoded.Kind.FOREIGN) {
      hint = hint != null && skip.kind() == Decoded.Kind.NOISE ? hint : skip;
    }
  }

  ExchangeResult.Replied replied(Outcome<?> outcome, long heardAt) {
    return new ExchangeResult.Replied(
        outcome, heardAt - sending.nanos(), requireNonNull(exchange.asked), sending);
  }

  /** Shows the tap what went wrong, if anything did. */
  void showEnd(ExchangeResult ending, TrafficTap traffic) {
    String silence = ending.silence();
    if (hint != null && hint.kind() == Decoded.Kind.BAD_CHECKSUM) {
      traffic.fault(FaultKind.CRC_ERROR, exchange.device, silence != null ? silence : hint.cause());
    } else if (silence != null) {
      traffic.fault(FaultKind.TIMEOUT, exchange.device, silence);
    }
    if (silence == null && ending instanceof ExchangeResult.Replied replied) {
      traffic.heard(exchange.device);
      if (replied.outcome() instanceof Outcome.Refused<?> refused) {
        traffic.fault(FaultKind.REFUSAL, exchange.device, refused.cause());
      }
    }
  }

  String whySilent() {
    String meaning = exchange.telegram.meaning();
    if (!taken) {
      return about("the link did not take", meaning);
    }
    String fault = fault();
    if (!fault.isEmpty()) {
      return about("no usable reply to", meaning) + " (" + fault + ")";
    }
    return begun != null
        ? about("the reply to", meaning) + " broke off"
        : about("no reply to", meaning)
            + " within "
            + exchange.timing.timeout() / 1_000_000
            + " ms";
  }

  String whyCutOff() {
    String fault = fault();
    return about("the link closed during", exchange.telegram.meaning())
        + (fault.isEmpty() ? "" : " (" + fault + ")");
  }

  private String fault() {
    return hint != null ? hint.cause() : flaw();
  }

  /** What was wrong with a reply that was surely meant for this request; or empty. */
  String flaw() {
    if (hint != null && hint.kind() == Decoded.Kind.MALFORMED) {
      return hint.cause();
    }
    return begun == null ? "" : begun.flaw();
  }

  /** "answer to" and "station 3: read R 100" give "answer to read R 100 at station 3". */
  static String about(String words, String meaning) {
    int end = meaning.indexOf(": ");
    return end < 0
        ? words + " " + meaning
        : words + " " + meaning.substring(end + 2) + " at " + meaning.substring(0, end);
  }
}
