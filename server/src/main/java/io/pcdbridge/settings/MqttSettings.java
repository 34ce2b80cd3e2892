package io.pcdbridge.settings;

import io.pcdbridge.access.Role;
import io.pcdbridge.plant.TagPath;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * One entry of the {@code mqtt} list.
 *
 * @param deadband a number is published when it has moved by more than this
 * @param writes the role that commands have; {@code NONE} if they are off
 * @param commandTimeout a command that has not been sent after this long is never sent
 * @param directory for this broker's files alone; it may not exist yet
 * @param bufferBytes the most that may wait on disk; 0 for no buffer
 */
public record MqttSettings(
    String name,
    MqttEndpoint endpoint,
    Format format,
    TagFilter tags,
    Duration interval,
    double deadband,
    Role writes,
    Duration commandTimeout,
    Path directory,
    long bufferBytes) {

  /** Which of the configured tags a broker gets. Two filters are equal if they say the same. */
  public interface TagFilter {
    boolean includes(TagPath path);
  }

  /** The keys that depend on {@code format}. */
  public sealed interface Format {}

  /**
   * {@code format = json}.
   *
   * @param topic of each tag; commands arrive below it, also if values go in batches
   * @param batchTopic present if the changes of a device go in one message
   * @param backlogTopic present if historical changes do not go where live ones go
   */
  public record Json(
      MqttTopic topic,
      Optional<MqttTopic> batchTopic,
      Optional<MqttTopic> backlogTopic,
      String statusTopic,
      int qos,
      boolean retain)
      implements Format {
    public static final String COMMAND_SUFFIX = "/set";
    public static final String RESULT_SUFFIX = "/set/result";
  }

  /**
   * {@code format = sparkplug}.
   *
   * @param aliases whether data messages name a metric by its number alone
   * @param dataTypes whether data messages repeat each metric's type
   */
  public record Sparkplug(
      String group, String node, Optional<String> primaryHost, boolean aliases, boolean dataTypes)
      implements Format {}

  /** Where the brokers' directories are. */
  public static Path directoryOfAll(Path dataDir) {
    return dataDir.resolve("mqtt");
  }

  /** The same, with its directory in that one. */
  public MqttSettings below(Path parent) {
    return new MqttSettings(
        name,
        endpoint,
        format,
        tags,
        interval,
        deadband,
        writes,
        commandTimeout,
        parent.resolve(name),
        bufferBytes);
  }

  /** The same for a server of the pair with this name. */
  public MqttSettings inPair(String pair) {
    return new MqttSettings(
        name,
        endpoint.inPair(pair, name),
        format,
        tags,
        interval,
        deadband,
        writes,
        commandTimeout,
        directory,
        bufferBytes);
  }

  public String formatName() {
    return format instanceof Json ? "json" : "sparkplug";
  }

  public boolean takesCommands() {
    return writes.includes(Role.OPERATOR);
  }
}
