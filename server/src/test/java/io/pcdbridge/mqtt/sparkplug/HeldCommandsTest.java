package io.pcdbridge.mqtt.sparkplug;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.command.RetainProbe;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.plant.TagPath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HeldCommandsTest {
  private final List<String> submitted = new ArrayList<>();
  private final HeldCommands held =
      new HeldCommands(
          new RetainProbe(() -> CompletableFuture.completedFuture(null)), this::submit);

  @Test
  void commandsKeepTheirOrderAndOneThatComesBackIsRetained() {
    add(1, 1, false);
    add(2, 0, false);
    add(3, 1, false);
    add(3, 1, true);
    assertThat(submitted).isEmpty();
    letProbesEnd();
    assertThat(submitted).containsExactly("1", "retained 3");
  }

  @Test
  void tooManyAreRefusedUntilThereIsRoomAgain() {
    add(1, CommandRunner.MOST_WAITING, false);
    add(2, 1, false);
    letProbesEnd();
    add(3, 1, false);
    held.refuseAll();
    assertThat(submitted)
        .containsExactly(
            "too many commands are waiting",
            "1",
            "the connection has ended before it was known whether the command is retained");
  }

  private void add(int value, int writes, boolean retained) {
    var command = new TagCommand(TagPath.of("d", "t"), "", tag -> value);
    held.add(
        new IncomingMessage("topic", new byte[] {(byte) value}, retained, false, 0),
        Collections.nCopies(writes, command));
  }

  private void letProbesEnd() {
    for (long second = 0; second < 4; second++) {
      held.releaseDue(second * 1_000_000_000);
    }
  }

  private void submit(IncomingMessage message, List<TagCommand> commands) {
    try {
      Object value = commands.get(0).conversion().valueFor(null);
      submitted.add((message.retained() ? "retained " : "") + value);
    } catch (WriteAttempt.Invalid refusal) {
      submitted.add(refusal.getMessage());
    }
  }
}
