package io.pcdbridge.modbus;

import io.pcdbridge.core.time.Loop;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Finds the requests in what one master sends, past garbage and half frames. */
final class RequestReader implements Consumer<byte[]> {
  /** A pause after which a frame is given up. Far above RTU's, since bytes come in bursts. */
  private static final long PATIENCE = 250_000_000;

  private static final long ASCII_PATIENCE = 1_000_000_000;

  private final ModbusFraming framing;
  private final Loop loop;
  private final Consumer<Adu> onRequest;
  private final Runnable onCorruptFrame;
  private byte[] unfinished = {};
  private long lastHeard;

  RequestReader(
      ModbusFraming framing, Loop loop, Consumer<Adu> onRequest, Runnable onCorruptFrame) {
    this.framing = framing;
    this.loop = loop;
    this.onRequest = onRequest;
    this.onCorruptFrame = onCorruptFrame;
  }

  @Override
  public void accept(byte[] piece) {
    long now = loop.nanoTime();
    int kept =
        now - lastHeard > (framing == ModbusFraming.ASCII ? ASCII_PATIENCE : PATIENCE)
            ? 0
            : unfinished.length;
    lastHeard = now;
    ByteBuffer bytes = ByteBuffer.allocate(kept + piece.length).put(unfinished, 0, kept).put(piece);
    List<Adu> requests = new ArrayList<>();
    int at = 0;
    while (at < bytes.limit()) {
      FrameMatch cut = cut(bytes, at);
      if (cut instanceof FrameMatch.Whole frame) {
        requests.add(frame.adu());
        at += frame.length();
      } else if (cut instanceof FrameMatch.Partial) {
        int hidden = hiddenRequest(bytes, at);
        if (hidden < 0) {
          break;
        }
        at = hidden;
      } else {
        if (cut instanceof FrameMatch.Corrupt) {
          onCorruptFrame.run();
        }
        at++;
      }
    }
    unfinished = Arrays.copyOfRange(bytes.array(), at, bytes.limit());
    requests.forEach(onRequest);
  }

  /**
   * Where an RTU request starts that ends the bytes, behind what only looked like a frame; or -1.
   */
  private int hiddenRequest(ByteBuffer bytes, int after) {
    for (int at = after + 1; framing == ModbusFraming.RTU && at + 1 < bytes.limit(); at++) {
      if (FunctionCode.of(Bytes.u8(bytes, at + 1)) != null
          && cut(bytes, at) instanceof FrameMatch.Whole frame
          && at + frame.length() == bytes.limit()) {
        return at;
      }
    }
    return -1;
  }

  private FrameMatch cut(ByteBuffer bytes, int at) {
    return framing.cut(bytes, at, ModbusFraming.Direction.REQUEST);
  }
}
