package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Refusal;
import java.util.Arrays;

/** What a station says in place of data. */
enum Acknowledgement {
  ACK(0, "ACK"),
  NAK(1, "NAK: the station refuses this address, count or value"),
  PASSWORD(2, "NAK 2: the PCD is protected by a password"),
  REDUCED_PROTOCOL(3, "NAK 3: this port of the PCD runs the reduced protocol"),
  PORT_IN_USE(4, "NAK 4: the PCD's programming port is in use");

  private final int code;
  private final String cause;

  Acknowledgement(int code, String cause) {
    this.code = code;
    this.cause = cause;
  }

  /** What a sound frame of this length, holding this code, means for the request. */
  static Decoded<byte[]> judge(SbusRequest request, int length, int code) {
    if (code != ACK.code) {
      return new Decoded.Reply<>(length, refusal(code));
    }
    return request.command().writes()
        ? new Decoded.Reply<>(length, new Outcome.Answer<>(new byte[0]))
        : new Decoded.Skip<>(length, Decoded.Kind.MALFORMED, "an ACK in reply to a read");
  }

  static Outcome<byte[]> refusal(int code) {
    Refusal refusal = code == NAK.code ? Refusal.REQUEST : Refusal.FORBIDDEN;
    return Arrays.stream(values())
        .filter(known -> known.code == code)
        .<Outcome<byte[]>>map(known -> new Outcome.Refused<>(refusal, known.cause))
        .findFirst()
        .orElseGet(
            () ->
                new Outcome.Refused<>(
                    Refusal.FAULT, "NAK " + code + ", whose meaning is not published"));
  }

  int code() {
    return code;
  }

  byte[] bytes() {
    return new byte[] {0, (byte) code};
  }
}
