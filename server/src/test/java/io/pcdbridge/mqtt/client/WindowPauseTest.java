package io.pcdbridge.mqtt.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WindowPauseTest {
  private final List<Long> pauses = new ArrayList<>();

  @Test
  void acknowledgementsThatWereHeldBackAreNotKeptWaiting() {
    var pause = new WindowPause(20, pauses::add);
    pause.filledBy(20, 500);
    pause.filledBy(1, 500);
    assertThat(pauses).hasSize(1);
    pause.filledBy(9, 500);
    pause.filledBy(15, 500);
    assertThat(pauses).hasSize(3);
  }

  @Test
  void aLongQueueShortensThePause() {
    var pause = new WindowPause(20, pauses::add);
    pause.filledBy(20, 500);
    pause.filledBy(20, 2000);
    assertThat(pauses.get(1)).isLessThan(pauses.get(0));
  }

  @Test
  void aLargeWindowPausesForAMillisecondAtMost() {
    new WindowPause(4096, pauses::add).filledBy(4096, 500);
    assertThat(pauses).containsExactly(1_000_000L);
  }
}
