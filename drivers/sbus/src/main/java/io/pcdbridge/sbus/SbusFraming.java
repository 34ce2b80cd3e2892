package io.pcdbridge.sbus;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Frame;

/** One of the ways in which requests and replies travel, for both ends of the line. Pure. */
sealed interface SbusFraming permits EtherFraming, DataFraming, ParityBreakFraming {
  /** The attribute byte of Ether-S-Bus and of data mode. */
  byte REQUEST = 0;

  byte DATA = 1;
  byte ACKNOWLEDGEMENT = 2;

  /** No frame of any master or station is longer. */
  int LONGEST_FRAME = 1024;

  /** A request as a slave receives it. The body has at least a station and a command. */
  record ReceivedRequest(byte[] body, int sequence) {}

  Frame request(SbusRequest request, int sequence);

  /** Judges the head of the master's buffer. An answer holds the data, or nothing for an ACK. */
  Decoded<byte[]> reply(byte[] received, SbusRequest request, int sequence);

  /** The character times that a request takes, escapes aside. */
  int requestCharacters(int bodyBytes);

  /** The same for a reply with so much data; an acknowledgement has none. */
  int replyCharacters(int dataBytes);

  /** The silence that must follow a reply before it can be believed. */
  default long settleNanos(CharacterFormat characters) {
    return 0;
  }

  /** What a user should know when this request gets no reply; mostly nothing. */
  default String caveat(SbusRequest request) {
    return "";
  }

  /** Judges the head of a slave's buffer. */
  Decoded<ReceivedRequest> decodeRequest(byte[] received);

  byte[] data(byte[] data, int sequence);

  byte[] acknowledgement(Acknowledgement acknowledgement, int sequence);
}
