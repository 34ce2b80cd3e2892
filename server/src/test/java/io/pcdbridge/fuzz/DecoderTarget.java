package io.pcdbridge.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Variable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Three bytes choose a line and a telegram; the rest is what that telegram receives. */
final class DecoderTarget implements FuzzTarget {
  private static final int HEAD = 3;

  /** Twice the longest frame, so that babble cannot fill the receive buffer. */
  private static final int LONGEST_WAIT = 1100;

  @Override
  public Stream<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (byte choice = 0; choice < FuzzedProtocol.ALL.size(); choice++) {
      FuzzedProtocol line = FuzzedProtocol.pick(choice);
      List<FuzzedProtocol.Request> requests = line.requests(2);
      for (byte kind = 0; kind < requests.size(); kind++) {
        byte[] reply = new FuzzedSimulator(line).exchange(requests.get(kind).telegram());
        seeds.add(
            ByteBuffer.allocate(HEAD + reply.length)
                .put(new byte[] {choice, 2, kind})
                .put(reply)
                .array());
      }
    }
    return seeds.stream();
  }

  @Override
  public void check(byte[] input) {
    if (input.length <= HEAD) {
      return;
    }
    FuzzedProtocol line = FuzzedProtocol.pick(input[0]);
    List<FuzzedProtocol.Request> requests = line.requests(Byte.toUnsignedInt(input[1]));
    FuzzedProtocol.Request request = requests.get(Byte.toUnsignedInt(input[2]) % requests.size());
    for (int at = HEAD; at < input.length; ) {
      int left = input.length - at;
      ByteBuffer received = ByteBuffer.wrap(input, at, left).asReadOnlyBuffer();
      Decoded<?> decoded = request.telegram().decode(received, FuzzedProtocol.SEQUENCE);
      assertThat(received.position() == at && received.remaining() == left).as("unmoved").isTrue();
      if (decoded instanceof Decoded.Incomplete<?> incomplete) {
        assertThat(left).isLessThan(LONGEST_WAIT);
        checkCells(line, request.read(), incomplete.ifNoMore());
        return;
      }
      int length;
      if (decoded instanceof Decoded.Reply<?> reply) {
        checkCells(line, request.read(), reply.outcome());
        length = reply.length();
      } else {
        length = ((Decoded.Skip<?>) decoded).length();
      }
      assertThat(length).isBetween(1, left);
      at += length;
    }
  }

  private static void checkCells(FuzzedProtocol line, Span read, Outcome<?> outcome) {
    if (read == null || !(outcome instanceof Outcome.Answer<?> answer)) {
      return;
    }
    int[] cells = (int[]) answer.value();
    assertThat(cells).hasSize(read.count());
    for (int cell : cells) {
      assertThat(Integer.toUnsignedLong(cell) >>> read.area().cellBits()).isZero();
    }
    for (Variable variable : line.station().variables()) {
      Object value = variable.span().equals(read) ? variable.decode().apply(cells) : null;
      assertThat(value == null || variable.type().javaClass().isInstance(value)).isTrue();
    }
  }
}
