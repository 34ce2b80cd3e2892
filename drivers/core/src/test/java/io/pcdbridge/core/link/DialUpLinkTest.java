package io.pcdbridge.core.link;

import static io.pcdbridge.core.link.Link.State.DOWN;
import static io.pcdbridge.core.link.Link.State.IDLE;
import static io.pcdbridge.core.link.Link.State.OPENING;
import static io.pcdbridge.core.link.Link.State.UP;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.time.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DialUpLinkTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final RecordingListener listener = new RecordingListener();
  private final FakeConnection port = new FakeConnection();
  private boolean carrier;
  private final Link link =
      new DialUpLink(
          new ReopeningLink(loop, () -> port),
          () -> carrier,
          ModemSettings.read(new MapSettings(Map.of("dial", "0123"))),
          loop);

  @BeforeEach
  void open() {
    link.open(listener);
    pass(0);
    port.events.opened();
  }

  @Test
  void dialsOnDemandAndHangsUpWhenIdle() {
    link.send(RecordingListener.frame("probe"));
    pass(3_600_000);
    assertThat(port.sent).isEmpty();

    call();
    link.send(RecordingListener.frame("request"));
    modemSends("reply");
    assertThat(listener.heard).hasToString("reply");
    link.demand(false);
    pass(59_000);
    link.demand(true);
    pass(3_600_000);
    link.demand(false);
    pass(61_499);
    assertThat(port.sent).containsExactly("ATZ\r", "AT&Q0\r", "ATDT0123\r", "request");
    pass(1);
    assertThat(port.sent).endsWith("+++");
    pass(1500);
    assertThat(port.sent).endsWith("+++", "ATH0\r");
    assertThat(listener.states).containsExactly(IDLE, OPENING, UP, IDLE);
  }

  @Test
  void demandDuringHangUpDialsAfterIt() {
    call();
    link.demand(false);
    pass(60_100);
    link.demand(true);
    pass(2900);
    modemSends("\r\nOK\r\n");
    assertThat(port.sent).endsWith("+++", "ATH0\r", "ATZ\r");
    assertThat(listener.states).endsWith(UP, IDLE, OPENING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"BUSY", "NO CARRIER", "NO DIALTONE", "NO ANSWER", "ERROR", "DELAYED"})
  void failedCallsBackOffAndEndInIdleWithoutDemand(String result) {
    link.demand(true);
    for (long wait : new long[] {5, 10, 20, 40, 80, 160, 320, 320}) {
      dialUntil(result);
      port.sent.clear();
      pass(wait * 1000 - 1);
      assertThat(port.sent).isEmpty();
      pass(1);
      assertThat(port.sent).containsExactly("ATZ\r");
    }
    dialUntil(result);
    assertThat(listener.cause).contains("ATDT0123", result);
    link.demand(false);
    pass(319_000);
    assertThat(listener.states).containsExactly(IDLE, OPENING, DOWN);
    pass(1000);
    call();
    assertThat(listener.states).endsWith(DOWN, IDLE, OPENING, UP);
  }

  @Test
  void silentModemMayStillHoldACallAndIsHungUp() {
    link.demand(true);
    pass(6000);
    assertThat(listener.cause).contains("does not answer `ATZ`", "power");
    assertThat(port.sent).containsExactly("ATZ\r", "+++", "ATH0\r");
  }

  @Test
  void callThatNeverConnectsIsGivenUp() {
    link.demand(true);
    dialUntil("RINGING");
    pass(44_999);
    assertThat(listener.state()).isEqualTo(OPENING);
    pass(1);
    assertThat(listener.cause).contains("connect-wait");
    assertThat(port.sent).endsWith("\r");
  }

  @Test
  void nothingIsSentToAModemThatHasLostItsCarrier() {
    call();
    modemSends("~~\r\nNO CAR");
    modemSends("RIER\r\n");
    link.send(RecordingListener.frame("write"));
    pass(300);
    assertThat(port.sent).doesNotContain("write");
    assertThat(listener.state()).isEqualTo(DOWN);
    assertThat(listener.cause).contains("lost its carrier");
    pass(5000);
    assertThat(port.sent).endsWith("ATZ\r");
  }

  @Test
  void theSameWordsInsideDataAreData() {
    call();
    String data = "a\r\nNO CARRIER\r\ncrc";
    data.chars().forEach(each -> modemSends(Character.toString(each)));
    pass(10_000);
    assertThat(listener.state()).isEqualTo(UP);
    assertThat(listener.heard).hasToString(data);
  }

  @Test
  void fallingDcdEndsTheCall() {
    carrier = true;
    call();
    carrier = false;
    link.send(RecordingListener.frame("write"));
    pass(250);
    assertThat(port.sent).doesNotContain("write");
    assertThat(listener.state()).isEqualTo(DOWN);
  }

  @Test
  void muteCallIsMadeAgain() {
    call();
    link.reconnect();
    pass(11_000);
    assertThat(port.sent).endsWith("+++", "ATH0\r", "ATZ\r");
  }

  @Test
  void closingHangsUpBeforeThePortIsFreed() {
    call();
    CompletableFuture<?> closed = link.close();
    pass(3000);
    assertThat(port.sent).endsWith("+++", "ATH0\r");
    assertThat(closed).isNotDone();
    modemSends("\r\nOK\r\n");
    assertThat(closed).isCompleted();
    pass(60_000);
    assertThat(port.sent).endsWith("ATH0\r");
  }

  @Test
  void wrongKeysAreFaults() {
    var channel =
        new MapSettings(
            Map.of(
                "link",
                "udp://192.0.2.1:5050",
                "modem",
                Map.of("dial", "1\rATH", "init", List.of("ATZ", "Z"))));
    LinkSettings.read(channel);
    assertThat(channel.faults())
        .satisfiesExactly(
            init -> assertThat(init).contains("`init`", "start with AT"),
            dial -> assertThat(dial).contains("`dial` must be a number"),
            udp -> assertThat(udp).contains("needs a serial: link"));
  }

  private void call() {
    link.demand(true);
    dialUntil("CONNECT 9600/ARQ");
    pass(200);
    assertThat(listener.state()).isEqualTo(UP);
  }

  /** Answers with the commands echoed, as a modem does after a reset. */
  private void dialUntil(String result) {
    pass(0);
    modemSends("ATZ\r\r\nOK\r\n");
    modemSends("AT&Q0\r\r\nOK\r\n");
    modemSends("ATDT0123\r\r\n" + result + "\r\n");
  }

  private void modemSends(String text) {
    port.events.received(RecordingListener.bytes(text));
    pass(0);
  }

  private void pass(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }
}
