package io.pcdbridge.bench;

import java.util.List;
import java.util.stream.Stream;

/** The ways to publish that are measured. All other keys have their defaults. */
enum MqttOutput {
  JSON("JSON for each tag", "format = json"),
  BATCHED("JSON in batches", "format = json, batch = true"),
  SPARKPLUG("Sparkplug", "format = sparkplug, group = bench, node = bench");

  static final String NAME = "it";

  private final String title;
  private final String keys;

  MqttOutput(String title, String keys) {
    this.title = title;
    this.keys = keys;
  }

  /** All, or those in {@code $MQTT_OUTPUTS}. */
  static List<MqttOutput> chosen() {
    String names = System.getenv("MQTT_OUTPUTS");
    return names == null
        ? List.of(values())
        : Stream.of(names.split(",")).map(MqttOutput::valueOf).toList();
  }

  String configuration(String url) {
    return "mqtt = [{ name = %s, broker = \"%s\", %s }]".formatted(NAME, url, keys);
  }

  @Override
  public String toString() {
    return title;
  }
}
