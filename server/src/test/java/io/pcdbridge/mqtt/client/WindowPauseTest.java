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
    pause.filledBy(20);
    pause.filledBy(1);
    assertThat(pauses).hasSize(1);
    pause.filledBy(9);
    pause.filledBy(15);
    assertThat(pauses).hasSize(3);
  }

  @Test
  void aLargeWindowPausesForAMillisecondAtMost() {
    new WindowPause(4096, pauses::add).filledBy(4096);
    assertThat(pauses).containsExactly(1_000_000L);
  }
}
