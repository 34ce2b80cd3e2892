package io.pcdbridge.mqtt.command;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.mqtt.IncomingMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RetainProbeTest {
  private final List<CompletableFuture<Void>> subscribes = new ArrayList<>();
  private final RetainProbe probe =
      new RetainProbe(
          () -> {
            subscribes.add(new CompletableFuture<>());
            return subscribes.get(subscribes.size() - 1);
          });

  @Test
  void aCommandThatComesBackIsMarkedAndEachWaitsForAProbeThatBeganAfterIt() {
    assertThat(probe.take(message(9, true))).isFalse();
    probe.take(message(1, false));
    probe.take(message(2, false));
    assertThat(probe.release(10 * RetainProbe.SETTLE_NANOS)).isEmpty();

    assertThat(endProbe(0, message(1, true)))
        .singleElement()
        .returns(true, IncomingMessage::retained);
    assertThat(endProbe(1, message(1, true)))
        .singleElement()
        .returns(false, IncomingMessage::retained);
    assertThat(subscribes).hasSize(2);
  }

  private List<IncomingMessage> endProbe(int number, IncomingMessage retained) {
    subscribes.get(number).complete(null);
    assertThat(probe.release(0)).isEmpty();
    assertThat(probe.take(retained)).isTrue();
    return probe.release(RetainProbe.SETTLE_NANOS);
  }

  private static IncomingMessage message(int value, boolean retained) {
    return new IncomingMessage("a/set", new byte[] {(byte) value}, retained, false, 0);
  }
}
