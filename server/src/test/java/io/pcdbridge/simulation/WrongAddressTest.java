package io.pcdbridge.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.sim.SimulatedDevice.Verdict;
import io.pcdbridge.scan.Quality;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a wrong address costs the right ones beside it: nothing. */
class WrongAddressTest {
  private final VirtualPlant plant = VirtualPlant.settled(Transport.MODBUS_RTU, 1, "");

  private void treat(Predicate<Span> wrong, Verdict verdict) {
    plant.slave("a").setRule((span, write) -> wrong.test(span) ? verdict : Verdict.ACCEPT);
  }

  private static boolean holds(Span span, int offset) {
    return span.start() <= offset && offset < span.end();
  }

  @Test
  void aReadOfHalfAValueThatIsIgnoredDemotesNobody() {
    treat(span -> holds(span, 10) != holds(span, 11), Verdict.IGNORE);
    var first = plant.subscribe("a", 10, 200);
    var second = plant.subscribe("a", 11, 200);
    plant.run(3000);

    plant.read("a", 11);
    plant.run(10_000);

    assertThat(plant.counters("a").timeouts()).isPositive();
    assertThat(List.of(first, second)).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
  }

  @Test
  void anAddressThatAnswersDeviceFailureIsBadAlone() {
    treat(span -> holds(span, 12), Verdict.FAIL);
    var right = plant.subscribe("a", 10, 200);
    plant.subscribe("a", 500, 200);
    plant.run(3000);
    var wrong = plant.subscribe("a", 12, 200);
    plant.run(10_000);

    assertThat(right.quality()).isEqualTo(Quality.GOOD);
    assertThat(wrong.quality()).isEqualTo(Quality.DEVICE_FAILURE);
  }

  @Test
  void itsStatusFollowsWhatTheDeviceSaysNow() {
    treat(span -> holds(span, 900), Verdict.FAIL);
    plant.subscribe("a", 10, 200);
    plant.run(3000);
    var wrong = plant.subscribe("a", 900, 200);
    plant.run(3000);
    assertThat(wrong.quality()).isEqualTo(Quality.DEVICE_FAILURE);

    treat(span -> holds(span, 900), Verdict.REFUSE);
    plant.run(31_000);

    assertThat(wrong.quality()).isEqualTo(Quality.CONFIGURATION_ERROR);
  }

  @Test
  void aLimitThatWasLearnedTooLowRisesWithoutAFailedPoll() {
    treat(span -> span.count() > 3, Verdict.REFUSE);
    var tags = IntStream.range(0, 20).mapToObj(i -> plant.subscribe("a", 100 + i, 200)).toList();
    plant.run(10_000);
    treat(span -> span.count() > 6, Verdict.IGNORE);
    plant.run(3_600_000);

    assertThat(tags).allMatch(VirtualPlant.Subscriber::wasAlwaysGood);
    assertThat(plant.live("a").status().learned()).singleElement().asString().contains("at most 6");
  }

  @Test
  void valuesRefusedDuringABootDoNotWaitBehindWrongAddresses() {
    Predicate<Span> wrong = span -> span.end() > 1000;
    treat(wrong, Verdict.REFUSE);
    IntStream.range(0, 40).forEach(i -> plant.subscribe("a", 1000 + 200 * i, 1000));
    var right = IntStream.range(0, 5).mapToObj(i -> plant.subscribe("a", 200 * i, 1000)).toList();
    plant.run(20_000);
    treat(span -> true, Verdict.REFUSE);
    plant.run(10_000);
    assertThat(right).noneMatch(tag -> tag.quality() == Quality.GOOD);

    treat(wrong, Verdict.REFUSE);

    assertThat(plant.until(() -> right.stream().allMatch(tag -> tag.quality() == Quality.GOOD)))
        .isLessThan(12_000);
  }
}
