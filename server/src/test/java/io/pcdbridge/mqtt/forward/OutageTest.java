package io.pcdbridge.mqtt.forward;

import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.HISTORICAL;
import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.LIVE;
import static io.pcdbridge.mqtt.forward.ForwarderRig.Kind.PRESENT;
import static io.pcdbridge.mqtt.forward.ForwarderRig.TAGS;
import static io.pcdbridge.mqtt.forward.ForwarderRig.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.mqtt.forward.ForwarderRig.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the forwarder does when the broker or the server fails. */
class OutageTest {
  private ForwarderRig rig;

  @BeforeEach
  void prepare(@TempDir Path directory) {
    rig = new ForwarderRig(directory.resolve("buffer"));
  }

  @AfterEach
  void close() {
    rig.close();
  }

  @Test
  void nothingIsWrittenWhileTheBrokerIsWell() throws IOException {
    rig.hold = Duration.ofSeconds(60);
    rig.start().connect();
    for (int second = 0; second < 200; second++) {
      rig.produce(10);
      rig.pass(1000);
      assertThat(rig.files("")).containsExactly(rig.directory.resolve("lock"));
    }
    rig.forwarder.stopping();
    rig.close();

    assertThat(rig.files("")).containsExactly(rig.directory.resolve("lock"));
    assertThat(rig.numbers(LIVE, HISTORICAL))
        .isEqualTo(rig.numbers(LIVE))
        .isEqualTo(range(1, 2000));
  }

  @Test
  void afterAShortOutageAllIsInStrictOrder() throws IOException {
    rig.start().store(300);
    rig.produce(20);
    assertThat(rig.forwarder.backlog()).isEqualTo(320);
    assertThat(rig.forwarder.backlogBytes()).isPositive();

    rig.connect();
    rig.produce(10);
    rig.pass(500);
    rig.produce(10);
    rig.pass(100);

    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(1, 330));
    assertThat(rig.numbers(HISTORICAL, LIVE)).isEqualTo(range(1, 340));
    assertThat(rig.arrived.subList(0, 330)).allMatch(message -> message.kind() == HISTORICAL);
    assertThat(rig.forwarder.backlog()).isZero();
    assertThat(rig.files("")).containsExactly(rig.directory.resolve("lock"));
  }

  @Test
  void onASlowLineLiveValuesPassALongBacklogAndComeAgainAtItsEnd() {
    rig.start().store(3000);
    rig.connect();
    rig.connection.speed = 5;
    rig.pass(6000);
    rig.produce(1);
    rig.pass(3000);
    assertThat(rig.numbers(LIVE)).containsExactly(3001L);
    assertThat(rig.forwarder.backlog()).isPositive();

    rig.pass(30_000);
    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(1, 3000));
    assertThat(rig.arrived.subList(rig.arrived.size() - TAGS, rig.arrived.size()))
        .containsExactlyInAnyOrderElementsOf(
            range(2997, 3001).stream().map(number -> new Message(PRESENT, number)).toList());
  }

  @Test
  void whatWasOnTheLineIsSentAgain() {
    rig.start().connect();
    rig.produce(5);
    rig.pass(100);
    rig.produce(5);
    rig.cut();
    rig.connect();
    rig.pass(100);

    assertThat(rig.numbers(LIVE)).isEqualTo(range(1, 5));
    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(6, 10));
  }

  @Test
  void whatTheHostMayHaveMissedIsSentAgain() {
    rig.hold = Duration.ofSeconds(10);
    rig.start().connect();
    rig.produce(5);
    rig.pass(6000);
    rig.produce(5);
    rig.pass(6000);
    rig.cut();
    rig.connect();
    rig.pass(100);

    assertThat(rig.numbers(LIVE)).isEqualTo(range(1, 10));
    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(6, 10));
  }

  @Test
  void whatAStalledBrokerOwesReachesTheDiskButIsNotSentTwice() throws IOException {
    rig.start().connect();
    rig.connection.speed = 0;
    rig.produce(5);
    rig.pass(5100);
    assertThat(rig.files(".waiting")).hasSize(1);

    rig.connection.speed = 100;
    rig.pass(200);
    assertThat(rig.numbers(LIVE, HISTORICAL)).isEqualTo(range(1, 5));
    assertThat(rig.files(".waiting")).isEmpty();
  }

  @Test
  void whatAStalledBrokerOwesSurvivesAKill() throws IOException {
    rig.start().connect();
    rig.connection.speed = 0;
    rig.produce(5);
    rig.pass(5100);
    rig.killAndRestart();
    rig.connect();
    rig.pass(200);

    assertThat(rig.numbers(LIVE, HISTORICAL)).isEqualTo(range(1, 5));
  }

  @Test
  void aBrokerThatIsAlwaysTooSlowStillGetsRecentValues() {
    rig.start().connect();
    rig.connection.speed = 2;
    rig.connection.room = 50;
    for (int i = 0; i < 300; i++) {
      rig.produce(10);
      rig.pass(100);
      assertThat(rig.connection.waiting()).isLessThan(200);
    }
    assertThat(rig.numbers(LIVE, PRESENT)).anyMatch(number -> number > 2500);

    rig.connection.speed = 1000;
    rig.pass(5000);
    assertThat(rig.numbers(LIVE, HISTORICAL).stream().sorted().toList()).isEqualTo(range(1, 3000));
    assertThat(rig.numbers(HISTORICAL)).isSorted();
  }

  @Test
  void aSecondOutageOrAKillGoesOnNearWhereTheDrainWas() throws IOException {
    rig.start().store(20_000);
    rig.connect();
    rig.connection.speed = 50;
    rig.pass(5000);
    rig.cut();
    rig.connect();
    rig.connection.speed = 50;
    rig.pass(9000);
    int before = rig.numbers(HISTORICAL).size();
    assertThat(before).isBetween(10_000, 15_000);
    rig.killAndRestart();
    rig.connect();
    rig.pass(5000);

    List<Long> all = rig.numbers(HISTORICAL);
    assertThat(all.stream().distinct().toList()).isEqualTo(range(1, 20_000));
    assertThat(all.get(before)).isGreaterThan(5000);
  }

  @Test
  void anOrderlyStopLosesNothingAndRepeatsNothingThatWasConfirmed() {
    rig.start().store(3000);
    rig.connect();
    while (rig.forwarder.backlog() == 3000) {
      rig.pass(50);
    }
    rig.cut();
    rig.produce(7);
    rig.close();
    rig.arrived.clear();
    rig.start();
    long waiting = rig.forwarder.backlog();
    rig.connect();
    rig.pass(2000);

    assertThat(waiting).isIn(1007L, 2007L);
    assertThat(rig.numbers(HISTORICAL)).isEqualTo(range(3008 - waiting, 3007));
  }

  @Test
  void changesOfATagThatIsGoneAreCountedAndHoldUpNothing() throws IOException {
    rig.start().store(10);
    rig.removedTag = ForwarderRig.change(2).path();
    rig.connect();
    rig.pass(500);

    assertThat(rig.numbers(HISTORICAL)).containsExactly(1L, 3L, 4L, 5L, 6L, 8L, 9L, 10L);
    assertThat(rig.forwarder.lost()).isEqualTo(2);
    assertThat(rig.files(".waiting")).isEmpty();
  }

  @Test
  void theDrainKeepsToItsRate() {
    rig.start().store(60_000);
    rig.connect();
    rig.pass(1000);
    assertThat(rig.numbers(HISTORICAL).size()).isBetween(20_000, 45_000);
  }

  @Test
  void timeInWhichTheProcessStoodStillDoesNotCount() {
    var nanos = new AtomicLong(-5);
    var time = new RunningTime(nanos::get);
    nanos.addAndGet(7);
    assertThat(time.getAsLong()).isEqualTo(7);
    nanos.addAndGet(Duration.ofMinutes(5).toNanos());
    assertThat(time.getAsLong()).isEqualTo(1_000_000_007);
  }
}
