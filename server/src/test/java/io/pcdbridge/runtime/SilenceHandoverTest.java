package io.pcdbridge.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.time.VirtualLoop;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.runtime.pair.SilenceHandover;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.DeviceStatus.State;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SilenceHandoverTest {
  private static final Duration HOUR = Duration.ofHours(1);

  private final VirtualLoop loop = new VirtualLoop();
  private final CountingPair pair = new CountingPair();
  private List<DeviceStatus> devices = List.of();

  @BeforeEach
  void start() {
    SilenceHandover.start(loop, pair, () -> devices, Duration.ofSeconds(30));
  }

  @Test
  void itWaitsUntilNoDeviceHasAnsweredForTheWholeTime() {
    pass(Duration.ofSeconds(29), State.CUT_OFF, State.SILENT);
    pass(Duration.ofSeconds(1), State.ONLINE, State.SILENT);
    pass(Duration.ofSeconds(29), State.CUT_OFF, State.SILENT);
    assertThat(pair.asked).isZero();

    pass(Duration.ofSeconds(2), State.RECONNECTED, State.SILENT);
    assertThat(pair.asked).isEqualTo(1);
  }

  @Test
  void oneDeviceThatAnswersOrNoneThatHasFailedChangesNothing() {
    pass(HOUR, State.ONLINE, State.SILENT, State.CUT_OFF);
    pass(HOUR, State.UNTRIED, State.DISABLED);
    pass(HOUR);

    assertThat(pair.asked).isZero();
  }

  @Test
  void aPlantThatIsOffIsHandedOverOnlyOnce() {
    // The partner tries for as long, and hands back.
    pass(Duration.ofSeconds(75), State.SILENT);
    pair.active = true;
    pass(HOUR, State.SILENT);
    assertThat(pair.asked).isEqualTo(1);

    pass(Duration.ofSeconds(1), State.ONLINE);
    pass(HOUR, State.SILENT);
    assertThat(pair.asked).isEqualTo(2);
  }

  @Test
  void itHandsOverAgainAfterThePartnerHasServedThePlant() {
    pass(HOUR, State.CUT_OFF);
    pair.active = true;
    pass(Duration.ofSeconds(31), State.CUT_OFF);

    assertThat(pair.asked).isEqualTo(2);
  }

  @Test
  void itHandsOverAgainAfterThePartnerHasRestarted() {
    pass(Duration.ofSeconds(35), State.CUT_OFF);
    pair.active = true;
    pair.hasPartner = false;
    pass(Duration.ofSeconds(5), State.CUT_OFF);
    pair.hasPartner = true;
    pass(Duration.ofSeconds(30), State.CUT_OFF);

    assertThat(pair.asked).isEqualTo(2);
  }

  @Test
  void itWaitsForAPartnerAndAsksAgainAfterARefusal() {
    pair.hasPartner = false;
    pass(HOUR, State.SILENT);
    assertThat(pair.asked).isZero();

    pair.hasPartner = true;
    pair.answer = HandoverOutcome.Kind.PARTNER_NOT_READY;
    pass(Duration.ofSeconds(20), State.SILENT);
    assertThat(pair.asked).isEqualTo(1);

    pair.answer = HandoverOutcome.Kind.DONE;
    pass(HOUR, State.SILENT);
    assertThat(pair.asked).isEqualTo(2);
  }

  private void pass(Duration time, State... states) {
    devices =
        Stream.of(states)
            .map(state -> new DeviceStatus(state, "", null, Duration.ZERO, null, 0, List.of()))
            .toList();
    loop.advance(time);
  }

  private static final class CountingPair implements Pair {
    boolean active = true;
    boolean hasPartner = true;
    HandoverOutcome.Kind answer = HandoverOutcome.Kind.DONE;
    int asked;

    @Override
    public boolean isActive() {
      return active;
    }

    @Override
    public PairStatus status() {
      var partner = new PairStatus.Partner("urn:b", "opc.tcp://b", false, false);
      return new PairStatus(
          PairStatus.Cause.HOLDS_LEASE,
          "",
          Instant.EPOCH,
          Optional.of(partner).filter(any -> hasPartner),
          List.of(),
          List.of());
    }

    @Override
    public Runnable listen(Consumer<PairStatus> listener) {
      return () -> {};
    }

    @Override
    public CompletableFuture<HandoverOutcome> handOver(String cause) {
      asked++;
      active = answer != HandoverOutcome.Kind.DONE;
      return CompletableFuture.completedFuture(new HandoverOutcome(answer, ""));
    }
  }
}
