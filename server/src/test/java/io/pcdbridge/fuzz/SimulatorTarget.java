package io.pcdbridge.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Decoded;
import io.pcdbridge.core.driver.Outcome;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Two bytes choose a line and a size of piece; the rest goes to the simulator. After a silence, it
 * must answer a sound read with what its device holds.
 */
final class SimulatorTarget implements FuzzTarget {
  private static final int HEAD = 2;

  @Override
  public Stream<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (byte choice = 0; choice < FuzzedProtocol.ALL.size(); choice++) {
      for (FuzzedProtocol.Request request : FuzzedProtocol.pick(choice).requests(2)) {
        byte[] bytes = request.telegram().encode(FuzzedProtocol.SEQUENCE).bytes();
        seeds.add(
            ByteBuffer.allocate(HEAD + bytes.length)
                .put(new byte[] {choice, -1})
                .put(bytes)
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
    var slave = new FuzzedSimulator(line);
    slave.exchange(Arrays.copyOfRange(input, HEAD, input.length), 1 + Byte.toUnsignedInt(input[1]));

    var span = new Span(line.areas().get(0), 100, 2);
    slave.device().set(span.area(), span.start(), 0xB5C5, 12345);
    Telegram<int[]> read = line.station().read(span);
    byte[] reply = slave.exchange(read);
    assertThat(reply).as("the reply after the silence").isNotEmpty();
    var decoded =
        (Decoded.Reply<int[]>) read.decode(ByteBuffer.wrap(reply), FuzzedProtocol.SEQUENCE);
    assertThat(((Outcome.Answer<int[]>) decoded.outcome()).value()).containsExactly(0xB5C5, 12345);
  }
}
