package io.pcdbridge.fuzz;

import static java.util.Objects.requireNonNull;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Jazzer's way into the targets; see docs/fuzzing.md. The name keeps this class out of an ordinary
 * build, where Jazzer's agent would slow every later test.
 */
class Fuzz {
  private static final Map<String, FuzzTarget> TARGETS =
      TargetsTest.targets().collect(Collectors.toMap(Named::getName, Named::getPayload));
  private static final FuzzTarget TARGET =
      requireNonNull(
          TARGETS.get(System.getProperty("target", "") + "Target"),
          "-Dtarget must name one of " + TARGETS.keySet() + ", without the word Target");

  static Stream<byte[]> seeds() {
    return TARGET.seeds();
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "1m")
  void fuzz(byte[] input) {
    TARGET.check(input);
  }
}
