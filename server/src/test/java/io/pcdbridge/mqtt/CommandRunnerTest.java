package io.pcdbridge.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.config.MqttSettingsReader;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.plant.TagPath;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** The queue of commands, on a clock that the test moves. */
class CommandRunnerTest {
  private static final String PLANT =
      """
          channels = [{ name = line, protocol = modbus, link = "tcp://simulator", timeout = 30s, devices = [
            { name = d, station = 1, raw-access = rw, tags = [{ name = A, address = holding 1, access = rw }] }
            { name = e, station = 2, tags = [{ name = A, address = holding 1, access = rw }] }] }]
          """;

  private final Rig rig = Rig.shared(PLANT);
  private final AtomicLong pauseAfterReading = new AtomicLong();
  private final AtomicLong now = new AtomicLong();
  private final CompletableFuture<Void> started = new CompletableFuture<>();
  private final CompletableFuture<Object> slowValue = new CompletableFuture<>();
  private CommandRunner runner = runnerOf(rig);

  @Test
  void aCommandThatWaitsTooLongIsNotSentAndOtherDevicesGoOn() {
    var slow = submitSlow();
    var behind = submit(false, List.of(command("d", 2)));
    assertThat(submit(false, List.of(command("e", 3))).join()).isEqualTo("Good");
    now.addAndGet(Duration.ofSeconds(5).toNanos());
    slowValue.complete(1);
    assertThat(slow.join()).isEqualTo("Bad_RequestTimeout");
    assertThat(behind.join()).isEqualTo("Bad_RequestTimeout");
    assertThat(rig.get("d", "holding 1", 1)).containsExactly(0);
  }

  @Test
  void aPauseAfterTheAgeWasCheckedCounts() {
    var slow = submitSlow();
    pauseAfterReading.set(Duration.ofSeconds(6).toNanos());
    slowValue.complete(1);
    assertThat(slow.join()).isEqualTo("Bad_NoCommunication");
    assertThat(rig.get("d", "holding 1", 1)).containsExactly(0);
  }

  @Test
  void aWaitingCommandDoesNotFollowItsTagToAnotherAddress() {
    try (Rig own = Rig.start(PLANT)) {
      runner = runnerOf(own);
      submitSlow();
      var behind = submit(false, List.of(command("d", 2)));
      own.reload(PLANT.replace("holding 1", "holding 5"));
      slowValue.complete(1);
      assertThat(behind.join()).isEqualTo("Bad_NoCommunication");
      assertThat(own.get("d", "holding 1", 5)).containsOnly(0);
      assertThat(submit(false, List.of(command("d", 3))).join()).isEqualTo("Good");
      assertThat(own.get("d", "holding 5", 1)).containsExactly(3);
    }
  }

  @Test
  void aFloodIsRefusedAtOnceAndLeavesNoTrace() {
    submitSlow();
    var waiting =
        submit(true, Collections.nCopies(CommandRunner.MOST_WAITING - 1, command("d", 2)));
    assertThat(submit(false, List.of(command("e", 3))))
        .isCompletedWithValue("Bad_TooManyOperations");
    slowValue.complete(1);
    assertThat(waiting.join()).isEqualTo("Bad_RequestNotAllowed");
    assertThat(rig.get("e", "holding 1", 1)).containsExactly(0);
    assertThat(submit(false, List.of(command("e", 3))).join()).isEqualTo("Good");
  }

  @Test
  void aRawAddressIsNoTagOfTheBrokerAndNothingIsSentAfterTheClose() {
    var raw = new TagCommand(new TagPath("d", "holding 1", true), "1", tag -> 1);
    assertThat(submit(false, List.of(raw)).join()).isEqualTo("Bad_NodeIdUnknown");
    runner.close();
    assertThat(submit(false, List.of(command("d", 1))).join()).isEqualTo("Bad_Shutdown");
    assertThat(rig.get("d", "holding 1", 1)).containsExactly(0);
  }

  private CommandRunner runnerOf(Rig plant) {
    return new CommandRunner(
        MqttSettingsReader.ofDemo("tcp://127.0.0.1", Path.of("unused")),
        plant.engine(),
        plant.access(),
        Runnable::run,
        () -> now.getAndAdd(pauseAfterReading.getAndSet(0)));
  }

  private CompletableFuture<String> submitSlow() {
    TagCommand.Conversion slow =
        tag -> {
          started.complete(null);
          return slowValue.join();
        };
    var status = submit(false, List.of(new TagCommand(TagPath.of("d", "A"), "1", slow)));
    started.join();
    return status;
  }

  private static TagCommand command(String device, int value) {
    return new TagCommand(TagPath.of(device, "A"), String.valueOf(value), tag -> value);
  }

  private CompletableFuture<String> submit(boolean redelivered, List<TagCommand> commands) {
    var outcomes = new CompletableFuture<List<WriteOutcome>>();
    runner.submit(
        new IncomingMessage("any", new byte[0], false, redelivered, now.get()),
        commands,
        outcomes::complete);
    return outcomes.orTimeout(60, TimeUnit.SECONDS).thenApply(all -> all.get(0).status());
  }
}
