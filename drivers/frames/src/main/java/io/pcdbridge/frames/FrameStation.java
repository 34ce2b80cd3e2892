package io.pcdbridge.frames;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.Push;
import io.pcdbridge.core.driver.PushingStation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The sender of the frames that start with some bytes.
 *
 * @param prefix empty for any frame
 * @param events whether each frame is a message too
 */
record FrameStation(List<Integer> prefix, FrameAreas areas, boolean events, List<Method> methods)
    implements PushingStation {

  @Override
  public String label() {
    return prefix.isEmpty() ? "frames" : "frames that start with " + ByteSyntax.print(prefix);
  }

  @Override
  public Optional<Push> receive(byte[] frame) {
    if (frame.length < prefix.size()
        || !IntStream.range(0, prefix.size()).allMatch(i -> prefix.get(i) == (frame[i] & 0xFF))) {
      return Optional.empty();
    }
    String text = text(frame);
    int[] bytes = IntStream.range(0, frame.length).map(i -> frame[i] & 0xFF).toArray();
    // Zeros end the text, so that a tag longer than the frame is whole all the same.
    int[] characters = Arrays.copyOf(text.chars().toArray(), areas.text().size());
    return Optional.of(
        new Push(Map.of(areas.bytes(), bytes, areas.text(), characters), events ? text : ""));
  }

  @Override
  public boolean overlaps(PushingStation other) {
    List<Integer> theirs = ((FrameStation) other).prefix;
    int common = Math.min(prefix.size(), theirs.size());
    return prefix.subList(0, common).equals(theirs.subList(0, common));
  }

  /**
   * Terminals are sent bells, escapes and zeros as padding. Those around the text are dropped, and
   * each one within it is a blank. Leading blanks stay, so that columns keep their places.
   */
  private static String text(byte[] frame) {
    int start = 0;
    while (start < frame.length && Character.isISOControl(frame[start] & 0xFF)) {
      start++;
    }
    return new String(frame, start, frame.length - start, ISO_8859_1)
        .replaceAll("\\p{Cc}", " ")
        .stripTrailing();
  }
}
