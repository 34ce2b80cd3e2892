package io.pcdbridge.mqtt.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.OutgoingMessage;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.MqttTopic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes from the broker the retained values that nobody updates any more. A file lists the topics
 * in use, since a tag may also go while the broker is away, or between two runs.
 */
final class RetainedTopics {
  private static final Logger LOG = LoggerFactory.getLogger(RetainedTopics.class);

  /** A broker may close the connection over a topic that we may no longer use. */
  private static final int MOST_ATTEMPTS = 3;

  private final String name;
  private final String host;
  private final Path file;
  private final Supplier<Set<String>> inUse;
  private final Predicate<String> ofOtherEntry;
  private int attemptsLeft = MOST_ATTEMPTS;
  private long changes;

  RetainedTopics(
      MqttSettings settings, Supplier<Set<String>> inUse, Predicate<String> ofOtherEntry) {
    this.name = settings.name();
    this.host = settings.endpoint().host();
    this.file = settings.directory().resolve("retained-topics");
    this.inUse = inUse;
    this.ofOtherEntry = ofOtherEntry;
  }

  void changed() {
    attemptsLeft = MOST_ATTEMPTS;
    changes++;
  }

  void clearUnused(BrokerConnection connection) {
    if (attemptsLeft == 0) {
      return;
    }
    attemptsLeft--;
    Set<String> current = inUse.get();
    Set<String> listed = read();
    List<String> unused = listed.stream().filter(topic -> !current.contains(topic)).toList();
    if (listed.addAll(current)) {
      write(listed);
    }
    if (unused.isEmpty()) {
      attemptsLeft = 0;
      return;
    }
    unused.stream()
        .filter(ofOtherEntry.negate())
        .forEach(topic -> connection.publish(new OutgoingMessage(topic, new byte[0], 1, true)));
    long changesBefore = changes;
    connection
        .confirm()
        .thenRun(
            () -> {
              if (changes == changesBefore) {
                attemptsLeft = 0;
                write(current);
              }
            });
  }

  /** The first line names the host, so that nothing is removed from another broker. */
  private Set<String> read() {
    Set<String> topics = new LinkedHashSet<>();
    try {
      List<String> lines = Files.readAllLines(file, UTF_8);
      if (!lines.isEmpty() && lines.get(0).equals(host)) {
        lines.stream().skip(1).filter(RetainedTopics::isTopic).forEach(topics::add);
      }
    } catch (NoSuchFileException firstRun) {
      return topics;
    } catch (IOException e) {
      warn(e);
    }
    return topics;
  }

  private void write(Set<String> topics) {
    try {
      PrivateFiles.write(file, (host + "\n" + String.join("\n", topics) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      warn(e);
    }
  }

  private void warn(IOException e) {
    LOG.warn(
        "mqtt {}: the retained values of removed tags may stay in the broker, since {} cannot be used: {}",
        name,
        file,
        PrivateFiles.explain(e));
  }

  private static boolean isTopic(String line) {
    return !line.isEmpty()
        && line.codePoints().noneMatch(c -> c == '+' || c == '#' || MqttTopic.isForbidden(c));
  }
}
