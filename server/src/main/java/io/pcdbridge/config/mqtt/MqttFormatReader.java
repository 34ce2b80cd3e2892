package io.pcdbridge.config.mqtt;

import static io.pcdbridge.settings.MqttTopic.DEVICE;
import static io.pcdbridge.settings.MqttTopic.TAG;

import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.Section;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.MqttTopic;
import java.util.List;
import java.util.Optional;

/** Reads a broker's {@code format}, and the keys that depend on it. */
public final class MqttFormatReader {
  private static final String USUAL_BATCH_TOPIC = "pcdbridge/" + DEVICE;
  private static final MqttTopic USUAL_TOPIC = new MqttTopic(USUAL_BATCH_TOPIC + "/" + TAG);
  private static final List<String> JSON_KEYS =
      List.of("topic", "batch", "qos", "retain", "status-topic", "backlog-topic");
  private static final List<String> SPARKPLUG_KEYS =
      List.of("group", "node", "primary-host", "aliases", "data-types");
  private static final int LONGEST = 1000;

  private MqttFormatReader() {}

  private enum Name {
    JSON,
    SPARKPLUG
  }

  public static MqttSettings.Format read(Section keys, String name) {
    Optional<Name> given = keys.choice("format", Name.class);
    if (given.isEmpty() && keys.text("format").isPresent()) {
      // The format is misspelt, so any of these may be right.
      JSON_KEYS.forEach(keys::text);
      SPARKPLUG_KEYS.forEach(keys::text);
      return usual(name);
    }
    boolean json = given.orElse(Name.JSON) == Name.JSON;
    for (String key : json ? SPARKPLUG_KEYS : JSON_KEYS) {
      if (keys.text(key).isPresent()) {
        keys.fault(key, "`%s` is only for format = %s".formatted(key, json ? "sparkplug" : "json"));
      }
    }
    return json ? json(keys, name) : sparkplug(keys);
  }

  public static MqttSettings.Json usual(String name) {
    return new MqttSettings.Json(
        USUAL_TOPIC, Optional.empty(), Optional.empty(), statusTopic(USUAL_TOPIC, name), 1, true);
  }

  private static MqttSettings.Json json(Section keys, String name) {
    boolean batch = keys.flag("batch").orElse(false);
    MqttTopic topic =
        keys.parsed("topic", text -> template("topic", text, batch)).orElse(USUAL_TOPIC);
    boolean retain = keys.flag("retain").orElse(!batch);
    if (batch && retain) {
      keys.fault("retain", "a batch holds only what has changed, so it cannot be retained");
    }
    return new MqttSettings.Json(
        topic.template().contains(TAG) ? topic : new MqttTopic(topic + "/" + TAG),
        batch ? Optional.of(withoutTag(topic)) : Optional.empty(),
        keys.parsed("backlog-topic", text -> template("backlog-topic", text, batch))
            .map(backlog -> batch ? withoutTag(backlog) : backlog),
        keys.parsed("status-topic", MqttFormatReader::fixedTopic).orElse(statusTopic(topic, name)),
        keys.parsed("qos", MqttFormatReader::qos).orElse(1),
        retain);
  }

  private static MqttSettings.Sparkplug sparkplug(Section keys) {
    return new MqttSettings.Sparkplug(
        CommonKeys.required(keys, "group", "Plant", MqttFormatReader::group).orElse(""),
        CommonKeys.required(keys, "node", "Gateway1", text -> level("node", text)).orElse(""),
        keys.parsed("primary-host", text -> level("primary-host", text)),
        keys.flag("aliases").orElse(true),
        keys.flag("data-types").orElse(true));
  }

  /** Beside the values, so that the same rights in the broker cover it. */
  private static String statusTopic(MqttTopic topic, String name) {
    String start = topic.template().contains("{") ? topic.fixedStart() : topic + "/";
    return (start.isEmpty() ? "pcdbridge/" : start) + "_status/" + name;
  }

  private static MqttTopic withoutTag(MqttTopic topic) {
    return new MqttTopic(topic.template().replace("/" + TAG, ""));
  }

  private static MqttTopic template(String key, String given, boolean batch) {
    String text = topic(key, given);
    if (text.replace(DEVICE, "").replace(TAG, "").matches("(?s).*[{}].*")) {
      throw new IllegalArgumentException(
          "`%s` knows only %s and %s, as in \"%s\"".formatted(key, DEVICE, TAG, USUAL_TOPIC));
    }
    boolean tagOnce = text.contains(TAG) && text.indexOf(TAG) == text.lastIndexOf(TAG);
    if (!batch && !tagOnce) {
      throw new IllegalArgumentException(
          "`%s` must hold %s once, or a device's tags would share a topic; for one message for each device, add batch = true"
              .formatted(key, TAG));
    }
    if (batch && text.contains(TAG) && !(tagOnce && text.endsWith("/" + TAG))) {
      throw new IllegalArgumentException(
          "a batch holds many tags, so leave %s out of `%s`, as in \"%s\""
              .formatted(TAG, key, USUAL_BATCH_TOPIC));
    }
    return new MqttTopic(text);
  }

  private static String fixedTopic(String given) {
    String text = topic("status-topic", given);
    if (text.contains("{")) {
      throw new IllegalArgumentException("`status-topic` is one topic, so it has no placeholder");
    }
    return text;
  }

  private static String topic(String key, String given) {
    String text = text(key, given);
    if (text.startsWith("$")) {
      throw new IllegalArgumentException(
          "`" + key + "` cannot start with $, since such topics are the broker's own");
    }
    return text;
  }

  private static String group(String given) {
    String text = level("group", given);
    if (text.equals("STATE")) {
      throw new IllegalArgumentException("`group` cannot be STATE, which is the hosts' own topic");
    }
    return text;
  }

  private static String level(String key, String given) {
    String text = text(key, given);
    if (text.contains("/")) {
      throw new IllegalArgumentException(
          "`" + key + "` is one level of a topic, so it cannot hold /");
    }
    return text;
  }

  private static String text(String key, String given) {
    String text = given.strip();
    if (text.isEmpty()
        || text.length() > LONGEST
        || text.codePoints().anyMatch(MqttTopic::isForbidden)) {
      throw new IllegalArgumentException(
          "`" + key + "` must be one line of 1 to " + LONGEST + " characters");
    }
    if (text.contains("+") || text.contains("#")) {
      throw new IllegalArgumentException(
          "`" + key + "` cannot hold + or #, which are wildcards in MQTT");
    }
    return text;
  }

  private static int qos(String text) {
    return switch (text.strip()) {
      case "0" -> 0;
      case "1" -> 1;
      default ->
          throw new IllegalArgumentException(
              "`qos` must be 0 or 1, not `%s`; QoS 2 would gain nothing, since each connection starts a clean session"
                  .formatted(text));
    };
  }
}
