package io.pcdbridge.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.PushingStation;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.line.Recorded;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Pushed bytes. The first chooses how frames end, and the second the size of the pieces. */
final class FramesTarget implements FuzzTarget {
  private static final List<Channel> CHANNELS =
      Stream.of(
              "frame-length = 5",
              "frame-length = 5, silence = 20ms",
              "length-field { offset = 1 }, max-length = 12",
              "length-field { size = 2, order = BA, counts = frame, adjust = -1 }",
              "stop-bytes = [CR, LF], max-length = 8",
              "stop-bytes = LF, silence = 20ms, max-length = 8",
              "silence = 20ms, max-length = 20")
          .flatMap(
              keys ->
                  Stream.of("tcp://192.0.2.1:1", "serial:COM1")
                      .map(link -> Recorded.channel(link, keys)))
          .toList();

  @Override
  public Stream<byte[]> seeds() {
    return IntStream.range(0, CHANNELS.size())
        .mapToObj(i -> ((char) i + "\2\6\0ab\r\2\3cd\nALARME\r\n").getBytes(ISO_8859_1));
  }

  @Override
  public void check(byte[] input) {
    if (input.length < 3) {
      return;
    }
    Channel channel = CHANNELS.get((input[0] & 0xFF) % CHANNELS.size());
    String bytes = new String(input, 2, input.length - 2, ISO_8859_1);
    int piece = 1 + (input[1] & 0x0F);
    Recorded pieces = new Recorded(channel).pause();
    for (int from = 0; from < bytes.length(); from += piece) {
      pieces.add(bytes.substring(from, Math.min(bytes.length(), from + piece)));
    }
    List<String> frames = new Recorded(channel).pause().add(bytes).pause().frames;
    assertThat(pieces.pause().frames).isEqualTo(frames);
    var station = (PushingStation) channel.devices().get(0).station();
    for (String frame : frames) {
      assertThat(bytes).contains(frame);
      station
          .receive(frame.getBytes(ISO_8859_1))
          .orElseThrow()
          .areas()
          .forEach((area, cells) -> assertThat(cells.length).isBetween(1, area.size()));
    }
  }
}
