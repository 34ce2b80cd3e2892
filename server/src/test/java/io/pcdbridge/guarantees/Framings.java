package io.pcdbridge.guarantees;

import io.pcdbridge.core.sim.Simulator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** Puts a {@link ScriptedDevice} behind the bytes of Modbus RTU or Modbus TCP. */
final class Framings {
  private static final int MBAP = 7;
  private static final int LONGEST_FRAME = 260;

  private Framings() {}

  /** Sends the stray bytes before each reply, and passes over whatever is no request. */
  static Simulator rtu(ScriptedDevice device, byte... stray) {
    return toMaster ->
        frames(
            bytes -> {
              for (int from = 0; from < bytes.length; from++) {
                int end = endOfRtuRequest(bytes, from);
                if (end > 0) {
                  byte station = bytes[from];
                  device.hear(
                      new ScriptedRequest(station, Arrays.copyOfRange(bytes, from + 1, end - 2)),
                      pdu -> toMaster.accept(join(stray, rtuFrame(station, pdu))));
                  return end;
                }
              }
              return Math.max(0, bytes.length - LONGEST_FRAME);
            });
  }

  static Simulator tcp(ScriptedDevice device) {
    return toMaster ->
        frames(
            bytes -> {
              int end = bytes.length < MBAP ? MBAP : 6 + ByteBuffer.wrap(bytes).getChar(4);
              if (bytes.length < end) {
                return 0;
              }
              device.hear(
                  new ScriptedRequest(bytes[6], Arrays.copyOfRange(bytes, MBAP, end)),
                  pdu -> {
                    byte[] frame = join(Arrays.copyOf(bytes, MBAP), pdu);
                    ByteBuffer.wrap(frame).putChar(4, (char) (pdu.length + 1));
                    toMaster.accept(frame);
                  });
              return end;
            });
  }

  /** Gathers bytes, and offers them to {@code take}, which returns how many it has used. */
  private static Consumer<byte[]> frames(ToIntFunction<byte[]> take) {
    return new Consumer<>() {
      private byte[] waiting = {};

      @Override
      public void accept(byte[] piece) {
        waiting = join(waiting, piece);
        for (int used = take.applyAsInt(waiting); used > 0; used = take.applyAsInt(waiting)) {
          waiting = Arrays.copyOfRange(waiting, used, waiting.length);
        }
      }
    };
  }

  /** Returns 0 unless a whole request with a good CRC begins there. */
  private static int endOfRtuRequest(byte[] bytes, int from) {
    if (bytes.length - from < 4 || bytes[from + 1] == 0) {
      return 0;
    }
    int end =
        from
            + switch (bytes[from + 1]) {
              case 7, 11, 12, 17 -> 4;
              case 43 -> 7;
              case 16 -> bytes.length - from < 7 ? 9 : 9 + (bytes[from + 6] & 0xFF);
              default -> 8;
            };
    return end <= bytes.length && crc(Arrays.copyOfRange(bytes, from, end)) == 0 ? end : 0;
  }

  private static byte[] rtuFrame(byte station, byte[] pdu) {
    byte[] body = join(new byte[] {station}, pdu);
    int crc = crc(body);
    return join(body, new byte[] {(byte) crc, (byte) (crc >> 8)});
  }

  private static int crc(byte[] bytes) {
    int crc = 0xFFFF;
    for (byte each : bytes) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
      }
    }
    return crc;
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }
}
