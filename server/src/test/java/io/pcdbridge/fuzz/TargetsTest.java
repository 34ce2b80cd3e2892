package io.pcdbridge.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each fuzz target on its seeds and on fixed mutations of them, without Jazzer's agent. */
class TargetsTest {
  private static final int MUTATIONS = 1000;

  static Stream<Named<FuzzTarget>> targets() {
    return Stream.of(
            new AddressTarget(),
            new ConfigurationTarget(),
            new DecoderTarget(),
            new FramesTarget(),
            new HoconTarget(),
            new SimulatorTarget(),
            new TagListTarget())
        .map(target -> Named.of(target.getClass().getSimpleName(), target));
  }

  @ParameterizedTest
  @MethodSource("targets")
  void holdsForItsSeedsAndTheirMutations(FuzzTarget target) {
    List<byte[]> seeds = target.seeds().toList();
    assertThat(seeds).isNotEmpty().allSatisfy(target::check);
    var random = new SplittableRandom(1);
    for (int i = 0; i < MUTATIONS; i++) {
      byte[] input = mutate(seeds.get(i % seeds.size()), random);
      try {
        target.check(input);
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError("input " + HexFormat.of().formatHex(input), e);
      }
    }
  }

  /** Replaces a short stretch by another stretch of the seed, and perhaps flips a bit. */
  private static byte[] mutate(byte[] seed, SplittableRandom random) {
    int cut = random.nextInt(seed.length + 1);
    int resume = Math.min(seed.length, cut + random.nextInt(4));
    int from = random.nextInt(seed.length + 1);
    int copied = Math.min(seed.length - from, random.nextInt(6));
    byte[] input =
        ByteBuffer.allocate(cut + copied + seed.length - resume)
            .put(seed, 0, cut)
            .put(seed, from, copied)
            .put(seed, resume, seed.length - resume)
            .array();
    if (input.length > 0 && random.nextBoolean()) {
      input[random.nextInt(input.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    }
    return input;
  }
}
