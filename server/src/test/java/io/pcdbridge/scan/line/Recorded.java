package io.pcdbridge.scan.line;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.plant.Channel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A stream of a frames channel on the virtual clock, and what came of its bytes, as text. */
public final class Recorded implements FrameStream.Listener {
  public final List<String> frames = new ArrayList<>();
  public final List<String> faults = new ArrayList<>();
  public final VirtualLoop loop = new VirtualLoop();
  public final FrameStream stream;
  public boolean givenUp;

  public Recorded(Channel channel) {
    this(channel.protocol().framer().orElseThrow(), channel.link().reception().serialLine());
  }

  Recorded(Framer framer, boolean serialLine) {
    stream = new FrameStream(framer, loop, serialLine, this);
  }

  public static Channel channel(String link, String keys) {
    String hocon =
        "channels = [{ name = c, protocol = frames, link = \"%s\", devices = [{ name = d }]\n%s }]";
    return new ConfigurationReader(Drivers.load())
        .parse(hocon.formatted(link, keys), Path.of(""))
        .plant()
        .channels()
        .get(0);
  }

  public Recorded add(String... pieces) {
    Stream.of(pieces).forEach(piece -> stream.add(piece.getBytes(ISO_8859_1)));
    return this;
  }

  /** Longer than any silence that matters. */
  public Recorded pause() {
    loop.advance(Duration.ofSeconds(10));
    return this;
  }

  @Override
  public void frame(byte[] frame) {
    frames.add(new String(frame, ISO_8859_1));
  }

  @Override
  public void dropped(byte[] bytes, String cause) {
    faults.add(cause);
  }

  @Override
  public void givenUp(String cause) {
    givenUp = true;
  }
}
