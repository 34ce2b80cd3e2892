package io.pcdbridge.redundancy.lease;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.redundancy.Arbiter;
import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.EtcdModel;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.HandoverOutcome.Kind;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.redundancy.PairStatus.Cause;
import io.pcdbridge.redundancy.PairStatus.Partner;
import io.pcdbridge.redundancy.ServerIdentity;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each case also fails if two servers are on the line at once; see {@link VirtualPair}. */
class LeaseKeeperTest {
  private final VirtualPair pair = new VirtualPair();
  private final EtcdModel etcd = pair.etcd.model();
  private VirtualServer a;
  private VirtualServer b;

  @Test
  void theFirstServerOnAnEmptyEtcdWaitsALeaseAndAReply() {
    a = pair.server(5).start("a");
    pair.pass(1000);
    assertThat(a.status().cause()).isEqualTo(Cause.TAKING_OVER);
    assertThat(1000 + pair.millisUntilActive(a)).isBetween(6000L, 6100L);
  }

  @Test
  void aSteadyPairWritesNothingAndTellsNobody() {
    startPair(5, 5, 1000);
    long revision = etcd.read().revision();
    pair.pass(60_000);
    assertUndisturbed();
    assertThat(etcd.read().revision()).isEqualTo(revision);
    assertThat(b.statuses).isEmpty();
    assertThat(a.status().partner()).contains(new Partner("urn:b", "opc.tcp://b", false, false));
    assertThat(b.status().partner()).contains(new Partner("urn:a", "opc.tcp://a", true, false));
  }

  @ParameterizedTest
  @CsvSource({"5,5,1000", "5,5,2300", "5,5,3400", "2,2,250", "10,3,6000", "3,10,1000"})
  void thePartnerTakesOverWithinTheLeaseAndTwoSeconds(int leaseA, int leaseB, int reply) {
    startPair(leaseA, leaseB, reply);
    a.etcd.cutOff(true);
    assertThat(pair.millisUntilActive(b)).isBetween(leaseA * 1000L - 500, leaseA * 1000L + 1750);
    assertThat(a.statuses).extracting(PairStatus::cause).contains(Cause.LEASE_LOST);
  }

  @Test
  void aRenewalFromAnEarlierPartitionDoesNotDelayTheTakeover() {
    startPair(10, 10, 1000);
    long before = etcd.read().keys().get("active").lease();
    a.etcd.cutOff(true);
    pair.pass(3500);
    a.etcd.cutOff(false);
    pair.pass(1000);
    assertThat(a.statuses).extracting(PairStatus::cause).doesNotContain(Cause.LEASE_LOST);

    a.freeze();
    pair.pass(5000);
    etcd.renew(before);

    assertThat(5000 + pair.millisUntilActive(b)).isLessThan(12_000);
  }

  @Test
  void aReplyTimeThatAReloadHasProlongedIsWaitedFor() {
    startPair(5, 5, 100);
    a.reply = Duration.ofSeconds(9);
    pair.pass(1000);
    a.freeze();
    assertThat(pair.millisUntilActive(b)).isGreaterThan(9000);
  }

  @Test
  void aFrozenServerKnowsAtOnceThatItIsNotActive() {
    startPair(5, 5, 1000);
    a.freeze();
    pair.millisUntilActive(b);
    assertThat(a.keeper.isActive()).isFalse();
    a.thaw();
    pair.pass(10_000);
    assertThat(a.status().cause()).isEqualTo(Cause.PARTNER_HOLDS_LEASE);
  }

  @Test
  void electionsChangeNothing() {
    startPair(5, 5, 1000);
    for (int i = 0; i < 10; i++) {
      pair.etcd.election(Duration.ofMillis(2900));
      pair.pass(4070);
    }
    assertUndisturbed();
  }

  @ParameterizedTest
  @CsvSource({"5,1000,1500", "5,500,2000", "7,2300,2000", "30,5000,2000"})
  void aLeaseThatANewLeaderHasProlongedIsNotWaitedOut(int lease, int reply, int election) {
    startPair(lease, lease, reply);
    a.freeze();
    pair.etcd.election(Duration.ofMillis(election));
    assertThat(pair.millisUntilActive(b)).isBetween(lease * 1000L, lease * 1000L + 2000);
  }

  @Test
  void aDeposedLeaderCanNeitherRenewALeaseNorEndOne() {
    startPair(5, 5, 1000);
    long oldTerm = etcd.read().term();
    etcd.electLeader();
    pair.pass(1000);
    a.etcd.askDeposedLeader(oldTerm);
    assertThat(pair.millisUntil(() -> !a.keeper.isActive())).isLessThanOrEqualTo(4000);
    pair.millisUntilActive(b);
    a.etcd.askDeposedLeader(0);
    pair.pass(2000);

    a.etcd.askDeposedLeader(oldTerm);
    pair.pass(1000);
    a.etcd.askDeposedLeader(0);
    b.etcd.cutOff(true);
    etcd.delete("active");
    assertThat(pair.millisUntilActive(a)).isGreaterThanOrEqualTo(6000);
  }

  @Test
  void withoutAMajorityBothStandByAndThenRecover() {
    startPair(5, 5, 1000);
    etcd.loseLeader();
    pair.pass(20_000);
    assertThat(List.of(a.status(), b.status()))
        .allMatch(status -> status.cause() == Cause.NO_ETCD)
        .allMatch(status -> status.detail().equals("etcd is silent"));
    etcd.electLeader();
    assertThat(pair.millisUntil(() -> a.keeper.isActive() || b.keeper.isActive())).isLessThan(1000);
  }

  @Test
  void theHolderPutsBackAKeyThatWasDeletedOrRevoked() {
    startPair(5, 5, 1000);
    etcd.delete("active");
    pair.pass(10_000);
    etcd.delete("last");
    pair.pass(10_000);
    etcd.read().keys().values().stream()
        .filter(key -> key.lease() != Arbiter.NONE)
        .forEach(key -> etcd.revoke(key.lease()));
    pair.pass(10_000);
    assertUndisturbed();
    assertThat(b.statuses).allMatch(status -> status.cause() == Cause.PARTNER_HOLDS_LEASE);
    assertThat(etcd.read().keys()).hasSize(4);
  }

  @Test
  void afterLostDataTheLongerLeaseIsWaitedOut() {
    startPair(20, 3, 1000);
    a.etcd.cutOff(true);
    etcd.loseData();
    assertThat(pair.millisUntilActive(b)).isGreaterThanOrEqualTo(21_000);
  }

  @Test
  void aServerThatStopsWhileItWaitsPassesTheWaitOn() {
    startPair(20, 3, 1000);
    a.etcd.cutOff(true);
    etcd.loseData();
    pair.pass(2000);
    assertThat(b.status().cause()).isEqualTo(Cause.TAKING_OVER);
    pair.millisUntil(b.keeper.stop()::isDone);
    assertThat(pair.millisUntilActive(pair.server(3).start("b"))).isGreaterThan(18_000);
  }

  @Test
  void aClaimWhoseAnswerIsLostIsTakenUp() {
    startPair(5, 5, 1000);
    a.freeze();
    pair.millisUntil(() -> etcd.read().keys().size() == 2);
    long before = etcd.read().revision();
    b.etcd.delay(() -> etcd.read().revision() > before ? 9_000_000_000L : 1_000_000);
    pair.millisUntil(() -> etcd.read().revision() > before);
    b.etcd.delay(() -> 1_000_000);
    assertThat(pair.millisUntilActive(b)).isBetween(2400L, 3500L);
  }

  @Test
  void aRestartedServerWaitsForItsOldKeyAndDoesNotWarnOfIt() {
    a = pair.server(5).start("a");
    pair.millisUntilActive(a);
    a.freeze();
    VirtualServer again = pair.server(5).start("a");
    assertThat(pair.millisUntilActive(again)).isBetween(4500L, 7000L);
    pair.pass(20_000);
    assertThat(again.statuses)
        .allMatch(each -> each.warnings().isEmpty() && each.partner().isEmpty());
  }

  @Test
  void anOrderlyStopHandsOverAtOnceAndLeavesNoKey() {
    startPair(5, 5, 3000);
    CompletableFuture<Void> stopped = a.keeper.stop();
    assertThat(pair.millisUntilActive(b)).isLessThan(400);
    pair.millisUntil(stopped::isDone);
    assertThat(etcd.read().keys()).hasSize(3);
    assertThat(a.status().cause()).isEqualTo(Cause.STOPPING);
  }

  @Test
  void aStopEndsWithoutEtcdAndWithALinkThatNeverCloses() {
    startPair(5, 5, 1000);
    a.closing = Duration.ofDays(1);
    b.etcd.cutOff(true);
    assertThat(pair.millisUntil(a.keeper.stop()::isDone)).isBetween(2000L, 5000L);
    assertThat(pair.millisUntil(b.keeper.stop()::isDone)).isLessThan(5100);
  }

  @Test
  void aHandoverGoesThereAndBack() {
    startPair(5, 5, 3000);
    assertThat(handOver(b).kind()).isEqualTo(Kind.NOT_ACTIVE);
    assertThat(handOver(a).kind()).isEqualTo(Kind.DONE);
    assertThat(b.keeper.isActive()).isTrue();
    assertThat(handOver(b).kind()).isEqualTo(Kind.DONE);
    pair.pass(10_000);
    assertThat(a.keeper.isActive()).isTrue();
    assertThat(pair.blindMillis).isLessThan(700);
  }

  @Test
  void aHandoverToAPartnerThatHasDiedIsRefused() {
    startPair(5, 5, 1000);
    b.freeze();
    pair.pass(1100);
    assertThat(handOver(a).message()).contains("stopped renewing");
    pair.pass(5000);
    assertThat(handOver(a))
        .isEqualTo(
            new HandoverOutcome(
                Kind.PARTNER_NOT_READY, "no partner runs, or it does not reach etcd"));
    assertUndisturbed();
  }

  @Test
  void aLeaseThatThePartnerDoesNotTakeIsTakenBack() {
    startPair(5, 5, 1000);
    b.freeze();
    assertThat(handOver(a).kind()).isEqualTo(Kind.NOT_TAKEN);
    assertThat(a.keeper.isActive()).isTrue();
    assertThat(pair.blindMillis).isBetween(2000L, 2200L);
  }

  @Test
  void warnsOfOtherTagsOfATwinAndOfAThirdServer() {
    startPair(5, 5, 1000);
    b.keeper.tagsChanged("other");
    pair.pass(1000);
    assertThat(List.of(a.status(), b.status())).allMatch(PairStatus::tagsDiffer);
    assertThat(a.status().warnings()).singleElement().asString().contains("tags differ");
    b.keeper.tagsChanged("tags");
    VirtualServer third = pair.server(5);
    third.keeper.start(third, new ServerIdentity("urn:a", "opc.tcp://c"), "tags");
    pair.pass(10_000);
    assertThat(a.status().warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("application URI urn:a"),
            second -> assertThat(second).contains("3 servers", "opc.tcp://b, opc.tcp://c"));
    third.keeper.stop();
    pair.pass(1000);
    assertThat(a.status().warnings()).isEmpty();
  }

  @Test
  void aKeyThatCannotBeReadIsNamedAndLeftAlone() {
    startPair(5, 5, 1000);
    etcd.change(Map.of(), List.of(KeyWrite.put("active", "{\"server\":[]}", Arbiter.NONE)));
    pair.pass(20_000);
    assertThat(List.of(a.status(), b.status()))
        .allMatch(each -> each.detail().contains("cannot read"));
    etcd.delete("active");
    pair.millisUntil(() -> a.keeper.isActive() || b.keeper.isActive());
  }

  private void startPair(int leaseA, int leaseB, int replyOfA) {
    a = pair.server(leaseA);
    a.reply = Duration.ofMillis(replyOfA);
    pair.millisUntilActive(a.start("a"));
    b = pair.server(leaseB);
    b.reply = Duration.ofMillis(100);
    b.start("b");
    pair.pass(replyOfA + leaseA * 1000L + 1000);
    pair.blindMillis = 0;
    a.statuses.clear();
    b.statuses.clear();
  }

  private HandoverOutcome handOver(VirtualServer server) {
    CompletableFuture<HandoverOutcome> outcome = server.keeper.handOver("asked");
    pair.millisUntil(outcome::isDone);
    return outcome.join();
  }

  private void assertUndisturbed() {
    assertThat(pair.blindMillis).isZero();
    assertThat(a.activations).isOne();
    assertThat(b.activations).isZero();
  }
}
