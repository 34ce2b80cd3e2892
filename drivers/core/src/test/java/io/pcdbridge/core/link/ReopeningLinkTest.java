package io.pcdbridge.core.link;

import static io.pcdbridge.core.link.Link.State.DOWN;
import static io.pcdbridge.core.link.Link.State.OPENING;
import static io.pcdbridge.core.link.Link.State.UP;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.time.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReopeningLinkTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final RecordingListener listener = new RecordingListener();
  private final List<FakeConnection> made = new ArrayList<>();
  private final Link link =
      new ReopeningLink(
          loop,
          () -> {
            made.add(new FakeConnection());
            return latest();
          });

  @BeforeEach
  void open() {
    link.open(listener);
    pass(0);
  }

  @Test
  void retriesSlowDownToTwoSecondsAndTellOnlyNews() {
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 7; i++) {
      long failedAt = loop.nanoTime();
      latest().events.failed(i < 4 ? "absent" : "forbidden");
      awaitNextAttempt();
      waits.add((loop.nanoTime() - failedAt) / 1_000_000);
    }
    assertThat(waits).containsExactly(100L, 200L, 400L, 800L, 1600L, 2000L, 2000L);
    assertThat(listener.states).containsExactly(DOWN, DOWN);
    assertThat(listener.cause).isEqualTo("forbidden");
  }

  @Test
  void peerThatKeepsClosingAtOnceIsDownWithoutFlapping() {
    for (int i = 0; i < 10; i++) {
      latest().events.opened();
      latest().events.received(RecordingListener.bytes("Port already in use"));
      latest().events.failed("closed");
      awaitNextAttempt();
    }
    assertThat(listener.states).containsExactly(UP, OPENING, UP, OPENING, UP, DOWN);
    latest().events.opened();
    pass(1000);
    assertThat(listener.state()).isEqualTo(UP);
  }

  @Test
  void peerThatPushesLosesNoByteHoweverOftenItCloses() {
    var pushed =
        new RecordingListener() {
          @Override
          public boolean wantsEveryByte() {
            return true;
          }
        };
    new ReopeningLink(
            loop,
            () -> {
              made.add(new FakeConnection());
              return latest();
            })
        .open(pushed);
    pass(0);
    for (int i = 0; i < 6; i++) {
      latest().events.opened();
      latest().events.received(RecordingListener.bytes("" + i));
      latest().events.failed("closed");
      awaitNextAttempt();
    }
    assertThat(pushed.heard).hasToString("012345");
  }

  @Test
  void droppedConnectionIsNeitherHeardNorUsedAndIsFreedFirst() {
    FakeConnection old = latest();
    old.slowToClose = true;
    link.send(RecordingListener.frame("too early"));
    old.events.opened();
    link.reconnect();
    assertThat(listener.states).as("nothing is told within the call").containsExactly(UP);
    old.events.received(RecordingListener.bytes("late"));
    link.send(RecordingListener.frame("in between"));
    pass(5000);
    assertThat(made).hasSize(1);

    old.free.complete(true);
    pass(0);
    latest().events.opened();
    assertThat(listener.states).containsExactly(UP, OPENING, UP);
    assertThat(listener.heard).isEmpty();
    assertThat(made).hasSize(2).allSatisfy(each -> assertThat(each.sent).isEmpty());
  }

  @Test
  void closedLinkStaysClosedAndSilent() {
    latest().events.failed("refused");
    assertThat(link.close()).isCompleted();
    pass(60_000);
    assertThat(made).hasSize(1);
    assertThat(listener.states).isEmpty();
  }

  private FakeConnection latest() {
    return made.get(made.size() - 1);
  }

  private void awaitNextAttempt() {
    int before = made.size();
    while (made.size() == before) {
      assertThat(loop.step()).isTrue();
    }
  }

  private void pass(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }
}
