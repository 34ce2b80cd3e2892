package io.pcdbridge.guarantees;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A Modbus request without its framing. */
record ScriptedRequest(int station, byte[] pdu) {
  int function() {
    return pdu[0];
  }

  int address() {
    return word(1);
  }

  /** Of a read, or of a write by function 16. */
  int count() {
    return word(3);
  }

  int word(int offset) {
    return ByteBuffer.wrap(pdu).getChar(offset);
  }

  boolean writes() {
    return function() == 5 || function() == 6 || function() == 16;
  }

  boolean reads(int register) {
    return function() == 3 && address() <= register && register < address() + count();
  }

  byte[] exception(int code) {
    return new byte[] {(byte) (function() | 0x80), (byte) code};
  }

  @Override
  public String toString() {
    return station + ": " + HexFormat.ofDelimiter(" ").formatHex(pdu);
  }
}
