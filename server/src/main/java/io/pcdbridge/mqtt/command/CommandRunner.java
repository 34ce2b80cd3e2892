package io.pcdbridge.mqtt.command;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.MqttSettings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out the commands of one broker, at most once and never late. Each device gets its
 * commands in order, and a silent device does not hold up the others.
 */
public final class CommandRunner implements AutoCloseable {
  /** How many writes may wait. More are refused. */
  public static final int MOST_WAITING = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(CommandRunner.class);

  private final MqttSettings settings;
  private final LivePlant plant;
  private final AccessControl access;
  private final Executor brokerThread;
  private final LongSupplier nanoTime;
  private final DeviceQueues queues;
  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicLong asked = new AtomicLong();
  private final AtomicLong failed = new AtomicLong();
  private long nextFloodWarning;
  private volatile boolean stopping;

  /** It starts a thread only when a command arrives. */
  public CommandRunner(
      MqttSettings settings,
      LivePlant plant,
      AccessControl access,
      Executor brokerThread,
      LongSupplier nanoTime) {
    this.settings = settings;
    this.plant = plant;
    this.access = access;
    this.brokerThread = brokerThread;
    this.nanoTime = nanoTime;
    queues = new DeviceQueues("mqtt-" + settings.name() + "-commands");
    nextFloodWarning = nanoTime.getAsLong();
  }

  /**
   * Checks, writes and audits. The caller need not look at the message's flags or age, nor at
   * {@code writes} or the choice of tags. Call it on the broker's thread.
   *
   * @param commands all for one device
   * @param done gets one outcome for each command, on the broker's thread
   */
  public void submit(
      IncomingMessage message, List<TagCommand> commands, Consumer<List<WriteOutcome>> done) {
    int count = commands.size();
    if (count == 0) {
      done.accept(List.of());
      return;
    }
    asked.addAndGet(count);
    if (waiting.get() + count > MOST_WAITING) {
      failed.addAndGet(count);
      done.accept(Collections.nCopies(count, refuseFlood()));
      return;
    }
    waiting.addAndGet(count);
    // Without the payload, which would stay in memory while the command waits.
    var origin = new Origin(message.retained(), message.redelivered(), message.notBeforeNanos());
    // The tags are found now, so that a reload cannot give a waiting command another address.
    List<CommandAttempt> attempts =
        commands.stream().map(each -> new CommandAttempt(each, plant, settings.tags())).toList();
    queues.add(
        commands.get(0).path().device(),
        () -> {
          List<WriteOutcome> outcomes = write(origin, attempts);
          brokerThread.execute(() -> done.accept(outcomes));
        });
  }

  /** How many writes have been asked for. */
  public long asked() {
    return asked.get();
  }

  /** How many of them did not end Good. */
  public long failed() {
    return failed.get();
  }

  /** Refuses what still waits, and gives what is under way a short time to end. It blocks. */
  @Override
  public void close() {
    stopping = true;
    queues.awaitIdle(Duration.ofSeconds(2));
  }

  private record Origin(boolean retained, boolean redelivered, long notBeforeNanos) {}

  private List<WriteOutcome> write(Origin origin, List<CommandAttempt> attempts) {
    try {
      var caller =
          new Caller(
              "mqtt:" + settings.name(),
              settings.endpoint().url(),
              new Permissions(settings.writes(), access.rules().readOnly()));
      attempts.forEach(CommandAttempt::convert);
      WriteAttempt.Invalid refusal = refusal(origin);
      if (refusal != null) {
        attempts.forEach(attempt -> attempt.refuse(refusal));
      }
      List<WriteOutcome> outcomes =
          access.writer().writeWithin(caller, attempts, () -> timeLeft(origin));
      failed.addAndGet(outcomes.stream().filter(each -> !each.status().equals("Good")).count());
      return outcomes;
    } finally {
      waiting.addAndGet(-attempts.size());
    }
  }

  private Duration timeLeft(Origin origin) {
    return settings.commandTimeout().minusNanos(nanoTime.getAsLong() - origin.notBeforeNanos);
  }

  private WriteAttempt.@Nullable Invalid refusal(Origin origin) {
    if (origin.retained) {
      return new WriteAttempt.Invalid(
          "Bad_RequestNotAllowed",
          "a retained command is never carried out; publish it without retain");
    }
    if (origin.redelivered) {
      return new WriteAttempt.Invalid(
          "Bad_RequestNotAllowed", "the broker may have delivered this command before");
    }
    if (stopping) {
      return new WriteAttempt.Invalid(
          "Bad_Shutdown", "the connection to the broker is being closed");
    }
    if (timeLeft(origin).compareTo(Duration.ZERO) <= 0) {
      return new WriteAttempt.Invalid(
          "Bad_RequestTimeout",
          "the command has expired, or may be older than `command-timeout` because the connection"
              + " has stalled or earlier commands took too long");
    }
    return null;
  }

  /** Not audited, since a flood would push all else out of the audit log. */
  private WriteOutcome refuseFlood() {
    String cause = "more than " + MOST_WAITING + " commands would be waiting";
    long now = nanoTime.getAsLong();
    if (now - nextFloodWarning >= 0) {
      nextFloodWarning = now + Duration.ofMinutes(1).toNanos();
      LOG.warn("mqtt {}: commands are refused, because {}", settings.name(), cause);
    }
    return new WriteOutcome.Rejected(new WriteAttempt.Invalid("Bad_TooManyOperations", cause));
  }
}
