package io.pcdbridge.settings;

/** What Sparkplug hosts see of our names. */
public final class SparkplugNames {
  private SparkplugNames() {}

  /** It is one level of a topic, so {@code /}, {@code +} and {@code #} are escaped. */
  public static String device(String name) {
    return MqttTopic.escape(name);
  }

  /** Dots make our folders, and slashes make those of a host. */
  public static String metric(String tagName) {
    return tagName.replace("/", "%2F").replace('.', '/');
  }
}
