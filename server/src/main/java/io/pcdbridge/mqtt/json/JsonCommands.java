package io.pcdbridge.mqtt.json;

import static io.pcdbridge.settings.MqttSettings.Json.COMMAND_SUFFIX;
import static io.pcdbridge.settings.MqttSettings.Json.RESULT_SUFFIX;

import com.google.gson.JsonParser;
import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.command.RetainProbe;
import io.pcdbridge.mqtt.command.TagCommand;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.text.JsonValues;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes the messages on the tags' {@code /set} topics, and answers each with a result. */
final class JsonCommands {
  /** Bounds each: results that wait for the broker, and those that it has not confirmed. */
  private static final int MOST_RESULTS = 2 * CommandRunner.MOST_WAITING;

  private final MqttSettings.Json json;
  private final Duration timeout;
  private final PublishedTags tags;
  private final CommandRunner runner;
  private final Predicate<String> ofOtherEntry;
  private final Clock clock;
  private final RecentCommands recent = new RecentCommands();
  private final Queue<OutgoingMessage> results = new ArrayDeque<>();
  private final Set<String> filters = new HashSet<>();
  private @Nullable CommandTopics topics;
  private @Nullable BrokerConnection connection;
  private CompletableFuture<Void> subscribed = new CompletableFuture<>();

  /** Only while connected with MQTT 3.1.1. */
  private @Nullable RetainProbe probe;

  private int unconfirmedResults;
  private int waitingRepeats;

  JsonCommands(
      MqttSettings settings,
      PublishedTags tags,
      CommandRunner runner,
      Predicate<String> ofOtherEntry,
      Clock clock) {
    this.json = (MqttSettings.Json) settings.format();
    this.timeout = settings.commandTimeout();
    this.tags = tags;
    this.runner = runner;
    this.ofOtherEntry = ofOtherEntry;
    this.clock = clock;
  }

  void connected(BrokerConnection opened) {
    connection = opened;
    filters.clear();
    subscribed = subscribe(opened);
    probe =
        opened.isMqtt5() ? null : new RetainProbe(() -> opened.subscribe(List.copyOf(filters), 0));
  }

  /** Also after a refusal: the connection has reported that, and values should still flow. */
  boolean isSubscribed() {
    return subscribed.isDone();
  }

  void disconnected() {
    connection = null;
    if (probe != null) {
      probe.unproven().forEach(this::refuseAsLate);
      probe = null;
    }
  }

  void tagsChanged() {
    topics = null;
    if (connection != null) {
      subscribe(connection);
    }
  }

  void received(IncomingMessage message) {
    String topic = message.topic();
    // An empty message removes a retained one. A tag may be called `set`, and come back to us.
    if (message.payload().length == 0
        || !topic.endsWith(COMMAND_SUFFIX)
        || topics().tag(topic) != null) {
      return;
    }
    if (probe == null || CommandPayload.isTooLarge(message.payload())) {
      handle(message);
    } else if (probe.size() >= CommandRunner.MOST_WAITING) {
      refuseAsLate(message);
    } else if (!probe.take(message)) {
      handle(message);
    }
  }

  void tick() {
    if (probe != null) {
      probe.release(System.nanoTime()).forEach(this::handle);
    }
    sendResults();
  }

  private void refuseAsLate(IncomingMessage message) {
    handle(message.olderThan(timeout.toNanos(), System.nanoTime()));
  }

  private void handle(IncomingMessage message) {
    String topic = message.topic();
    String tagTopic = topic.substring(0, topic.length() - COMMAND_SUFFIX.length());
    TagPath path = topics().tag(tagTopic);
    CommandPayload payload = CommandPayload.parse(message.payload());
    if (path != null) {
      carryOut(message, tagTopic, path, payload);
      return;
    }
    // What is meant for another server or entry gets no answer, which would contradict theirs.
    TagPath meant = topics().guess(tagTopic);
    if (meant != null && !ofOtherEntry.test(tagTopic) && !ofOtherEntry.test(topic)) {
      var refusal = refusal("Bad_NodeIdUnknown", "no tag has this topic");
      submit(message, new TagCommand(meant, payload.value(), refusal))
          .thenAccept(outcome -> answer(tagTopic, payload.id(), outcome, false));
    }
  }

  /** Results that end while there is no connection go out on the next one. */
  private void sendResults() {
    int count = Math.min(results.size(), MOST_RESULTS - unconfirmedResults);
    if (connection == null || count == 0) {
      return;
    }
    for (int i = 0; i < count; i++) {
      connection.publish(results.remove());
    }
    unconfirmedResults += count;
    connection.confirm().whenComplete((done, fault) -> unconfirmedResults -= count);
  }

  private void carryOut(
      IncomingMessage message, String tagTopic, TagPath path, CommandPayload payload) {
    String id = payload.id();
    long now = System.nanoTime();
    var earlier = id == null ? null : recent.earlier(path, id, payload.value(), now);
    if (earlier != null) {
      answerAgain(earlier, tagTopic, id);
      return;
    }
    TagCommand.Conversion conversion =
        payload.fault() != null
            ? refusal("Bad_DecodingError", payload.fault())
            : tag -> JsonValues.of(tag.codec(), JsonParser.parseString(payload.value()));
    CompletableFuture<WriteOutcome> outcome =
        submit(
            aged(message, payload.expires(), now),
            new TagCommand(path, payload.value(), conversion));
    if (id != null) {
      recent.add(path, id, payload.value(), now, outcome);
    }
    outcome.thenAccept(ended -> answer(tagTopic, id, ended, false));
  }

  private void answerAgain(
      CompletableFuture<WriteOutcome> earlier, String tagTopic, @Nullable String id) {
    if (waitingRepeats < MOST_RESULTS) {
      waitingRepeats++;
      earlier.thenAccept(
          outcome -> {
            waitingRepeats--;
            answer(tagTopic, id, outcome, true);
          });
    }
  }

  /** Makes the message so old that {@code command-timeout} ends no later than it expires. */
  private IncomingMessage aged(IncomingMessage message, @Nullable Instant expires, long now) {
    Duration left = expires == null ? timeout : Duration.between(clock.instant(), expires);
    if (left.compareTo(timeout) >= 0) {
      return message;
    }
    long age = timeout.minus(left.isNegative() ? Duration.ZERO : left).toNanos();
    return message.olderThan(age, now);
  }

  private CompletableFuture<WriteOutcome> submit(IncomingMessage message, TagCommand command) {
    var outcome = new CompletableFuture<WriteOutcome>();
    runner.submit(message, List.of(command), outcomes -> outcome.complete(outcomes.get(0)));
    return outcome;
  }

  private void answer(
      String tagTopic, @Nullable String id, WriteOutcome outcome, boolean repeated) {
    if (results.size() == MOST_RESULTS) {
      results.remove();
    }
    byte[] payload = JsonPayloads.result(id, outcome, repeated);
    results.add(new OutgoingMessage(tagTopic + RESULT_SUFFIX, payload, json.qos(), false));
    sendResults();
  }

  /** At QoS 0 the broker neither repeats a command, nor holds it back behind others. */
  private CompletableFuture<Void> subscribe(BrokerConnection open) {
    List<String> missing =
        topics().filters().stream().filter(each -> !filters.contains(each)).toList();
    filters.addAll(missing);
    return missing.isEmpty() ? CompletableFuture.completedFuture(null) : open.subscribe(missing, 0);
  }

  private CommandTopics topics() {
    if (topics == null) {
      topics = new CommandTopics(json.topic(), tags);
    }
    return topics;
  }

  private static TagCommand.Conversion refusal(String status, String cause) {
    return tag -> {
      throw new WriteAttempt.Invalid(status, cause);
    };
  }
}
