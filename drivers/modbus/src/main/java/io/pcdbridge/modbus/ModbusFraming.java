package io.pcdbridge.modbus;

import java.nio.ByteBuffer;

/** How a PDU travels. */
enum ModbusFraming {
  TCP,
  RTU,
  ASCII;

  /** Which way a frame goes. An RTU frame's length depends on it. */
  enum Direction {
    REQUEST,
    REPLY
  }

  byte[] wrap(Adu adu) {
    return switch (this) {
      case TCP -> TcpFrames.wrap(adu);
      case RTU -> RtuFrames.wrap(adu);
      case ASCII -> AsciiFrames.wrap(adu);
    };
  }

  /** What starts at an index below the buffer's limit. */
  FrameMatch cut(ByteBuffer bytes, int at, Direction direction) {
    return switch (this) {
      case TCP -> TcpFrames.cut(bytes, at);
      case RTU -> RtuFrames.cut(bytes, at, direction);
      case ASCII -> AsciiFrames.cut(bytes, at);
    };
  }

  /** The length of the frame around a PDU. */
  int length(int pduLength) {
    return switch (this) {
      case TCP -> TcpFrames.HEADER + pduLength;
      case RTU -> RtuFrames.OVERHEAD + pduLength;
      case ASCII -> AsciiFrames.length(pduLength);
    };
  }
}
