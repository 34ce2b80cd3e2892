package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Frame;
import java.nio.ByteBuffer;
import java.util.function.Function;

/**
 * A request on its way to a station.
 *
 * @param <T> what the answer holds
 * @param answer makes that of the reply's data
 */
record SbusTelegram<T>(SbusRoute route, SbusRequest request, Function<byte[], T> answer)
    implements Telegram<T> {

  @Override
  public Frame encode(int sequence) {
    return framing().request(request, sequence);
  }

  @Override
  public Decoded<T> decode(ByteBuffer received, int sequence) {
    byte[] head = new byte[Math.min(received.remaining(), SbusFraming.LONGEST_FRAME)];
    received.get(received.position(), head);
    Decoded<byte[]> decoded = framing().reply(head, request, sequence);
    if (decoded instanceof Decoded.Reply<byte[]> reply) {
      return new Decoded.Reply<>(reply.length(), typed(reply.outcome()));
    }
    if (decoded instanceof Decoded.Skip<byte[]> skip) {
      return new Decoded.Skip<>(skip.length(), skip.kind(), skip.cause());
    }
    Outcome<byte[]> ifNoMore = ((Decoded.Incomplete<byte[]>) decoded).ifNoMore();
    return new Decoded.Incomplete<>(ifNoMore == null ? null : typed(ifNoMore));
  }

  @Override
  public Timing timing() {
    return route.timing(request);
  }

  @Override
  public String meaning() {
    return request.meaning() + (expectsReply() ? framing().caveat(request) : "");
  }

  @Override
  public boolean expectsReply() {
    return request.station() != SbusRequest.BROADCAST;
  }

  private SbusFraming framing() {
    return route.line().framing();
  }

  private Outcome<T> typed(Outcome<byte[]> outcome) {
    return outcome instanceof Outcome.Refused<byte[]> refused
        ? new Outcome.Refused<>(refused.refusal(), refused.cause())
        : new Outcome.Answer<>(answer.apply(((Outcome.Answer<byte[]>) outcome).value()));
  }
}
