package io.pcdbridge.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Timing;
import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;

/** A frame that a client has us send, byte for byte as it gave it. Nothing answers it. */
final class OutgoingFrame implements Telegram<Boolean> {
  /** The most that a PCD takes in Open Data Mode, unless the channel's own frames are longer. */
  private static final int MOST_BYTES = FrameRules.USUAL_LONGEST;

  private final byte[] bytes;
  private final Timing timing;

  private OutgoingFrame(byte[] bytes, LinkSettings link, FrameRules framing) {
    int most = Math.max(MOST_BYTES, framing.longest());
    if (bytes.length == 0 || bytes.length > most) {
      throw new Unfit(
          Unfit.Reason.RANGE, "a frame has 1 to " + most + " bytes, not " + bytes.length);
    }
    this.bytes = bytes.clone();
    // Where silence ends a frame, the next one must not run into this one.
    Duration quiet = framing.endsAtSilence() ? framing.silence().multipliedBy(2) : Duration.ZERO;
    timing = Timing.of(link.format(), link.reception().serialLine() ? bytes.length : 0, 0, quiet);
  }

  static List<Method> methods(LinkSettings link, FrameRules framing) {
    return List.of(
        new Method(
            "_frames.Send",
            "Sends these bytes to the device, once",
            List.of(new Method.Parameter("Frame", ValueType.BYTES, false, "Nothing is added")),
            arguments -> new OutgoingFrame((byte[]) arguments.get(0), link, framing)),
        new Method(
            "_frames.SendText",
            "Sends this text to the device, once",
            List.of(
                new Method.Parameter(
                    "Text", ValueType.STRING, false, "Latin-1; no line ending is added")),
            arguments -> new OutgoingFrame(latin1((String) arguments.get(0)), link, framing)));
  }

  @Override
  public Frame encode(int sequence) {
    return new Frame(bytes);
  }

  @Override
  public Decoded<Boolean> decode(ByteBuffer received, int sequence) {
    return new Decoded.Skip<>(received.remaining(), Decoded.Kind.FOREIGN, "no reply is expected");
  }

  @Override
  public Timing timing() {
    return timing;
  }

  @Override
  public String meaning() {
    return "send " + bytes.length + " bytes";
  }

  @Override
  public boolean expectsReply() {
    return false;
  }

  private static byte[] latin1(String text) {
    if (!ISO_8859_1.newEncoder().canEncode(text)) {
      throw new Unfit(
          Unfit.Reason.RANGE, "only Latin-1 text can be sent; use Send for other bytes");
    }
    return text.getBytes(ISO_8859_1);
  }
}
