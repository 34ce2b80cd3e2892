package io.pcdbridge.scan.line;

import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Peer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A request and the wait for its reply. Sent again, it keeps its sequence number. */
public final class Exchange {
  final Telegram<?> telegram;
  final Timing timing;
  final boolean viaGateway;
  final CounterSet counterSet;
  final BooleanSupplier stillWanted;
  final Consumer<ExchangeResult> ended;
  int sequence;
  boolean command;

  /** Who gave it its sequence number. */
  @Nullable LinkMaster sentBy;

  /** Empty for the channel's own exchanges. */
  String device = "";

  /** When it was last given to the line. */
  long givenAt;

  /** The earliest sending that a reply may be the answer to. */
  @Nullable SendStamp asked;

  Supplier<@Nullable Peer> peer = () -> null;

  /**
   * Prepares an exchange.
   *
   * @param stillWanted asked at the last moment before the request goes out
   */
  public Exchange(
      Telegram<?> telegram,
      boolean viaGateway,
      CounterSet counterSet,
      BooleanSupplier stillWanted,
      Consumer<ExchangeResult> ended) {
    this.telegram = telegram;
    this.timing = telegram.timing();
    this.viaGateway = viaGateway;
    this.counterSet = counterSet;
    this.stillWanted = stillWanted;
    this.ended = ended;
  }

  /** Names the device whose fault it is if the exchange fails. */
  public Exchange with(String deviceName) {
    device = deviceName;
    return this;
  }

  /** Marks it as one that changes something, and so must never leave late. */
  public Exchange asCommand() {
    command = true;
    return this;
  }

  /** On a link that listens: the caller to send to, asked for as the request goes out. */
  public Exchange to(Supplier<@Nullable Peer> caller) {
    peer = caller;
    return this;
  }

  long longestWait() {
    return longestWait(timing);
  }

  static long longestWait(Timing timing) {
    return timing.request() + timing.timeout() + timing.reply() + timing.settle();
  }
}
