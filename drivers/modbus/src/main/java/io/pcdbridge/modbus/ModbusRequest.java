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

  /** Why a reply of this function, as long as it says it is, is still not the answer; or null. */
  @Nullable String flaw(byte[] reply);

  /** What a flawless reply says. */
  T answer(byte[] reply);

  String meaning();
}
