package io.pcdbridge.frames;

import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.LinkSettings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the frames of one channel end.
 *
 * @param bursts whether the end of a datagram or a silence ends a frame. If not, a silence in the
 *     middle of a frame of known length breaks it.
 * @param longest the most bytes in a frame
 */
record FrameRules(FrameEnd end, boolean bursts, Duration silence, int longest) implements Framer {
  /** The most that a PCD sends in Open Data Mode. */
  static final int USUAL_LONGEST = 1536;

  /** The most that fits a datagram. */
  static final int MOST_BYTES = 65_507;

  private static final int MOST_STOP_BYTES = 16;

  /** USB adapters hold bytes back for 16 ms, and more on a busy host. */
  private static final Duration SERIAL_PATIENCE = Duration.ofMillis(50);

  /** Long enough for TCP to send a lost segment again. */
  private static final Duration NETWORK_PATIENCE = Duration.ofSeconds(5);

  static FrameRules read(LinkSettings link, Settings channel) {
    boolean datagrams = link.address().kind().hasDatagrams();
    Optional<Duration> silence = time(channel, "silence", link);
    Optional<Duration> timeout = time(channel, "frame-timeout", link);
    FrameEnd end = end(channel);
    boolean bursts = datagrams || channel.text("silence").isPresent();
    if (datagrams && silence.isPresent()) {
      channel.fault("silence", "a datagram ends its frame by itself; remove `silence`");
    }
    if (timeout.isPresent() && (bursts || !knowsLength(end))) {
      channel.fault(
          "frame-timeout",
          "`frame-timeout` is for a stream that is cut by length alone; remove it");
    }
    if (!bursts && end instanceof FrameEnd.Unmarked && channel.texts("stop-bytes").isEmpty()) {
      channel.fault(
          "link",
          "nothing says where a frame ends on this link; add `frame-length`, `length-field`,"
              + " `stop-bytes` or `silence`");
    }
    Duration patience =
        link.reception().serialLine()
            ? SERIAL_PATIENCE.plusNanos(link.format().nanos(4))
            : NETWORK_PATIENCE;
    return new FrameRules(
        end,
        bursts,
        datagrams ? Duration.ZERO : silence.or(() -> timeout).orElse(patience),
        longest(channel, end));
  }

  @Override
  public Cut cut(ByteBuffer received, boolean ended) {
    int count = received.remaining();
    Cut cut = end.cut(received, longest);
    if (bursts && knowsLength(end) && cut instanceof Whole whole) {
      // Here the length only checks the frame. If there is a byte too many, it is not known which
      // one is noise.
      if (count > whole.length()) {
        return new Broken("a frame of " + whole.length() + " bytes came with more behind it");
      }
      return ended ? whole : new Incomplete();
    }
    if (!(cut instanceof Incomplete)) {
      return cut;
    }
    if (count > longest) {
      return new Broken(
          "a frame had not ended after %d bytes; check how frames end, or raise `max-length`"
              .formatted(longest));
    }
    if (ended && knowsLength(end)) {
      return new Broken("a frame broke off after " + count + " bytes");
    }
    return ended && bursts ? new Whole(count, 0) : cut;
  }

  @Override
  public int nextStart(ByteBuffer received, boolean ended) {
    if (end instanceof StopBytes stop) {
      int before = stop.find(received);
      if (before >= 0 || !bursts) {
        return before < 0 ? -1 : before + 1;
      }
    }
    return Framer.super.nextStart(received, ended);
  }

  boolean endsAtSilence() {
    return bursts && !silence.isZero();
  }

  private static boolean knowsLength(FrameEnd end) {
    return end instanceof FrameEnd.Fixed || end instanceof LengthField;
  }

  private static FrameEnd end(Settings channel) {
    Map<String, FrameEnd> given = new LinkedHashMap<>();
    if (channel.text("frame-length").isPresent()) {
      int length = channel.integer("frame-length", 1, MOST_BYTES).orElse(MOST_BYTES);
      given.put("frame-length", new FrameEnd.Fixed(length));
    }
    channel
        .block("length-field")
        .ifPresent(field -> given.put("length-field", LengthField.read(field)));
    List<Integer> stops = ByteSyntax.read(channel, "stop-bytes");
    if (stops.size() > MOST_STOP_BYTES) {
      channel.fault("stop-bytes", "name at most " + MOST_STOP_BYTES + " `stop-bytes`");
    } else if (!stops.isEmpty()) {
      given.put("stop-bytes", new StopBytes(stops));
    }
    List<String> keys = List.copyOf(given.keySet());
    if (keys.size() > 1) {
      channel.fault(
          keys.get(1),
          "`%s` and `%s` both say where a frame ends; keep one"
              .formatted(keys.get(0), keys.get(1)));
    }
    return given.values().stream().findFirst().orElse(new FrameEnd.Unmarked());
  }

  private static int longest(Settings channel, FrameEnd end) {
    Optional<Integer> given = channel.integer("max-length", 1, MOST_BYTES);
    if (end instanceof FrameEnd.Fixed fixed) {
      if (given.isPresent()) {
        channel.fault("max-length", "`frame-length` is the length of all; remove `max-length`");
      }
      return fixed.length();
    }
    int longest = given.orElse(USUAL_LONGEST);
    if (end instanceof LengthField field && field.header() > longest) {
      channel.fault("length-field", "the length field lies past `max-length`; raise that");
    }
    return longest;
  }

  private static Optional<Duration> time(Settings channel, String key, LinkSettings link) {
    Optional<Duration> time = channel.duration(key);
    long least = Math.max(1_000_000, link.reception().serialLine() ? link.format().nanos(2) : 0);
    if (time.isPresent() && time.get().toNanos() < least) {
      channel.fault(
          key,
          "a `%s` this short would cut frames apart; write at least %dms"
              .formatted(key, (least + 999_999) / 1_000_000));
    }
    return time;
  }
}
