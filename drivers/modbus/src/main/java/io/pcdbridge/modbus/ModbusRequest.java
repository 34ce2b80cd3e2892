package io.pcdbridge.modbus;

import org.jspecify.annotations.Nullable;

/**
 * What a master can ask, whatever the framing.
 *
 * @param <T> what the answer holds
 */
sealed interface ModbusRequest<T> permits ReadRequest, WriteRequest, DiagnosticRequest {
  FunctionCode function();

  byte[] pdu();

  /** The length of the PDU that is expected back. */
  int replyLength();

  /**
   * Why a reply with the right function code and a consistent length is still not the answer; null
   * if it is the answer.
   */
  @Nullable String flaw(byte[] reply);

  /** The content of a valid reply. */
  T answer(byte[] reply);

  String meaning();
}
