package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.settings.SparkplugNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The metrics of one device. Whether it is silent is told from their qualities, so that its death
 * and its values can never be out of step.
 */
final class DeviceMetrics {
  private final String name;
  private final String id;
  private final List<TagMetric> metrics;
  private final Map<String, TagMetric> byTagName = new HashMap<>();
  private final Map<String, TagMetric> byMetricName = new HashMap<>();
  private final Map<Long, TagMetric> byAlias = new HashMap<>();
  private int answered;
  private int unanswered;

  DeviceMetrics(String name, List<TagMetric> metrics) {
    this.name = name;
    this.id = SparkplugNames.device(name);
    this.metrics = metrics;
    for (TagMetric metric : metrics) {
      byTagName.put(metric.tag().name(), metric);
      count(metric.quality(), 1);
    }
  }

  String name() {
    return name;
  }

  /** The last level of its topics. */
  String id() {
    return id;
  }

  List<TagMetric> all() {
    return metrics;
  }

  @Nullable TagMetric ofTag(String tagName) {
    return byTagName.get(tagName);
  }

  @Nullable TagMetric named(String metricName) {
    indexForCommands();
    return byMetricName.get(metricName);
  }

  @Nullable TagMetric withAlias(long alias) {
    indexForCommands();
    return byAlias.get(alias);
  }

  void take(TagMetric metric, ValueChange change) {
    count(metric.quality(), -1);
    metric.take(change);
    count(metric.quality(), 1);
  }

  void takePresentValues() {
    metrics.forEach(metric -> take(metric, metric.entry().present()));
  }

  /** A device that has not been asked yet is not silent. */
  boolean isSilent() {
    return unanswered > 0 && answered == 0;
  }

  static boolean isAnswer(Quality quality) {
    return switch (quality) {
      case GOOD, LAST_USABLE_VALUE, SENSOR_FAILURE, DEVICE_FAILURE -> true;
      default -> false;
    };
  }

  private void count(Quality quality, int step) {
    if (isAnswer(quality)) {
      answered += step;
    } else if (quality == Quality.NO_COMMUNICATION || quality == Quality.OUT_OF_SERVICE) {
      unanswered += step;
    }
  }

  /** Most devices never get a command, and so never need this memory. */
  private void indexForCommands() {
    if (byAlias.isEmpty()) {
      for (TagMetric metric : metrics) {
        byMetricName.put(metric.name(), metric);
        byAlias.put(metric.alias(), metric);
      }
    }
  }
}
