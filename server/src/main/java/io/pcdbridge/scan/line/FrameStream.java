package io.pcdbridge.scan.line;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.time.Loop;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts the bytes of one connection, or one datagram, into frames.
 *
 * <p>After a broken frame nobody knows where the next begins. A serial line resumes where its
 * framer says. Any other stream is given up, since only a new connection is sure to start with a
 * frame.
 */
public final class FrameStream {
  private static final Logger LOG = LoggerFactory.getLogger(FrameStream.class);

  /** Whatever a framer says, no more than this waits for the end of its frame. */
  private static final int MOST_WAITING_BYTES = 1 << 17;

  private static final byte[] NOTHING = {};

  /** Hears what the bytes were. */
  public interface Listener {
    void frame(byte[] frame);

    void dropped(byte[] bytes, String cause);

    /** No further frame will come of this stream. */
    void givenUp(String cause);
  }

  private enum State {
    /** A serial line that has just been opened. If it stays silent, no frame was under way. */
    JOINING,
    IN_STEP,
    OUT_OF_STEP,
    CLOSED
  }

  private final Framer framer;
  private final Loop loop;
  private final boolean serialLine;
  private final Listener listener;
  private State state;
  private byte[] waiting = NOTHING;
  private Loop.Timer silence = Loop.Timer.NONE;
  private long lastByteAt;

  /** On a real link, the loop must be a {@link InputFirstLoop}. */
  public FrameStream(Framer framer, Loop loop, boolean serialLine, Listener listener) {
    this.framer = framer;
    this.loop = loop;
    this.serialLine = serialLine;
    this.listener = listener;
    state = serialLine ? State.JOINING : State.IN_STEP;
    awaitSilence();
  }

  /** A datagram begins with a frame, and leaves nothing for the next. */
  public static void datagram(byte[] bytes, Framer framer, Loop loop, Listener listener) {
    var datagram = new FrameStream(framer, loop, false, listener);
    datagram.waiting = bytes;
    datagram.cut(true);
    datagram.close("the datagram");
  }

  public void add(byte[] bytes) {
    if (state == State.CLOSED) {
      return;
    }
    if (state == State.JOINING) {
      state = State.OUT_OF_STEP;
      listener.dropped(bytes, "the line was opened in what may be the middle of a frame");
    }
    boolean unsure = mayHaveEndedUnseen();
    lastByteAt = loop.nanoTime();
    waiting = ByteBuffer.allocate(waiting.length + bytes.length).put(waiting).put(bytes).array();
    if (unsure) {
      ByteBuffer all = ByteBuffer.wrap(waiting);
      waiting = NOTHING;
      lostStep(all, "this host was held up, and missed the silence that ends a frame");
    }
    cut(false);
    awaitSilence();
  }

  /** Drops what is left of a frame. {@code what} has ended, as in "the connection". */
  public void close(String what) {
    silence.cancel();
    state = State.CLOSED;
    if (waiting.length > 0) {
      listener.dropped(waiting, what + " ended " + waiting.length + " bytes into a frame");
      waiting = NOTHING;
    }
  }

  /** Bytes that are handed over late may be the rest of the frame, or the next one. */
  private boolean mayHaveEndedUnseen() {
    return waiting.length > 0
        && loop.nanoTime() - lastByteAt > framer.silence().toNanos()
        && judge(ByteBuffer.wrap(waiting), true) instanceof Framer.Whole;
  }

  private void awaitSilence() {
    silence.cancel();
    if (state == State.JOINING || state == State.OUT_OF_STEP || waiting.length > 0) {
      silence = loop.schedule(framer.silence().toNanos(), this::fellSilent);
    }
  }

  private void fellSilent() {
    if (state == State.JOINING) {
      state = State.IN_STEP;
    } else {
      cut(true);
    }
  }

  private void cut(boolean ended) {
    ByteBuffer rest = ByteBuffer.wrap(waiting);
    waiting = NOTHING;
    while (isInStep(rest, ended) && rest.hasRemaining()) {
      Framer.Cut cut = judge(rest, ended);
      if (cut instanceof Framer.Whole whole) {
        byte[] frame = take(rest, whole.length());
        rest.position(rest.position() + whole.trailer());
        if (frame.length > 0) {
          listener.frame(frame);
        }
      } else if (cut instanceof Framer.Broken broken) {
        lostStep(rest, broken.cause());
      } else {
        waiting = take(rest, rest.remaining());
      }
    }
  }

  private void lostStep(ByteBuffer rest, String cause) {
    state = serialLine ? State.OUT_OF_STEP : State.CLOSED;
    listener.dropped(take(rest.slice(), rest.remaining()), cause);
    // At least one byte goes, whatever the framer takes for the next start.
    rest.get();
    if (!serialLine) {
      listener.givenUp(cause);
    }
  }

  /** Skips to the next frame if need be. */
  private boolean isInStep(ByteBuffer rest, boolean ended) {
    if (state == State.OUT_OF_STEP) {
      int start = framer.nextStart(rest.slice(), ended);
      if (start >= 0 && start <= rest.remaining()) {
        rest.position(rest.position() + start);
        state = State.IN_STEP;
      }
    }
    return state == State.IN_STEP;
  }

  /** A plug-in's mistake must not stop the channel, nor make it spin. */
  private Framer.Cut judge(ByteBuffer rest, boolean ended) {
    try {
      Framer.Cut cut = framer.cut(rest.slice(), ended);
      if (cut instanceof Framer.Whole whole) {
        Objects.checkFromIndexSize(whole.length(), whole.trailer(), rest.remaining());
        Objects.checkIndex(0, whole.length() + whole.trailer());
      } else if (cut instanceof Framer.Incomplete && rest.remaining() > MOST_WAITING_BYTES) {
        return new Framer.Broken("a frame had not ended after " + MOST_WAITING_BYTES + " bytes");
      }
      return requireNonNull(cut);
    } catch (RuntimeException | Error e) {
      LOG.debug("Cutting a frame failed", e);
      return new Framer.Broken("driver fault: " + e);
    }
  }

  private static byte[] take(ByteBuffer from, int count) {
    byte[] bytes = new byte[count];
    from.get(bytes);
    return bytes;
  }
}
