package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.CharacterFormat;
import java.time.Duration;

/**
 * One stretch of wire: the channel's own, or a gateway's subnet.
 *
 * @param turnaround the manual's TN
 * @param keyUp the manual's TS, for which a request may wait once RTS is up
 */
record SbusLine(
    SbusFraming framing,
    CharacterFormat characters,
    Duration turnaround,
    Duration keyUp,
    Duration responseTime,
    Duration timeout) {

  /** A line on which everything is as the manual has it by default. */
  static SbusLine usual(Mode mode, int baud) {
    return new SbusLine(
        mode.framing(DataFraming.CrcCovers.UNESCAPED, Mode.USUAL_BREAK),
        mode.characters(new CharacterFormat(baud, 8, CharacterFormat.Parity.NONE, 1)),
        mode.turnaround(baud),
        Duration.ZERO,
        mode.responseTime(),
        mode.timeout(baud));
  }

  SbusLine withTimeout(Duration other) {
    return new SbusLine(framing, characters, turnaround, keyUp, responseTime, other);
  }

  Timing timing(SbusRequest request) {
    int sent = framing.requestCharacters(request.body().length);
    // A write may be twice as long for its escapes. A read's are left out: one that comes and
    // goes with the CRC would make a longer read look cheaper.
    if (request.command().writes()) {
      sent = Math.max(sent, framing.request(request, 0).bytes().length);
    }
    return new Timing(
        turnaround.toNanos(),
        keyUp.toNanos() + characters.nanos(sent),
        responseTime.toNanos(),
        replyNanos(request.replyBytes()),
        timeout.toNanos(),
        framing.settleNanos(characters));
  }

  long replyNanos(int dataBytes) {
    return characters.nanos(framing.replyCharacters(dataBytes));
  }
}
