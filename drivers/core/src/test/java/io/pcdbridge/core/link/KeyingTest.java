package io.pcdbridge.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What no pseudo-terminal carries: the ninth bit, the break and the control lines. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class KeyingTest {
  private final RecordingPort port = new RecordingPort();
  private FakePortLink link;

  @AfterEach
  void close() {
    link.close();
  }

  @Test
  void plainFrameTouchesNoControlLine() {
    open(Map.of()).send(RecordingListener.frame("abc"));
    assertThat(port.log).containsExactly("write abc");
  }

  @Test
  void ninthBitChangesOnlyAfterTheFirstCharacterHasLeft() {
    open(Map.of()).send(new Frame(RecordingListener.bytes("abc"), new Frame.Start.NinthBit()));
    assertThat(port.log)
        .containsExactly("NINTH_BIT on", "write out a", "NINTH_BIT off", "write out bc");
  }

  @Test
  void breakLastsItsCharactersInsideTheKeying() {
    open(Map.of("baud", 10_000, "rts-keying", true))
        .send(new Frame(RecordingListener.bytes("abc"), new Frame.Start.Break(4)));
    assertThat(port.log)
        .containsExactly(
            "RTS off",
            "RTS on",
            "BREAK on",
            "4000 us",
            "BREAK off",
            "200 us",
            "write out abc",
            "RTS off");
  }

  @ParameterizedTest
  @CsvSource({"7, 7000 us", "999, 20500 us"})
  void frameWaitsForCtsOrTheEndOfTheDelay(long ctsMillis, String wait) {
    port.ctsAfterNanos = ctsMillis * 1_000_000;
    open(Map.of("rts-keying", true, "ts-delay", "20.5ms")).send(RecordingListener.frame("abc"));
    assertThat(port.log).containsExactly("RTS off", "RTS on", wait, "write out abc", "RTS off");
  }

  @Test
  void failedWriteDropsRtsAndRenewsThePort() {
    port.broken = true;
    open(Map.of("rts-keying", true)).link.send("abc");
    link.link.awaitStates(Link.State.UP, Link.State.OPENING, Link.State.DOWN);

    assertThat(port.log).containsExactly("RTS off", "RTS on", "RTS off", "discard", "close");
  }

  @Test
  void dtrAndKernelModeAreSetOnOpening() {
    open(Map.of("dtr", false, "rs485", true));
    assertThat(port.log).containsExactly("kernel RS-485", "DTR off");
  }

  private FakePortLink open(Map<String, Object> keys) {
    link = new FakePortLink(port, keys);
    return link;
  }
}
