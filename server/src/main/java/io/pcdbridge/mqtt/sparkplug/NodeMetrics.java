package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.settings.MqttSettings;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All metrics of the edge node, with their aliases.
 *
 * <p>A host may send a command with an alias from an earlier birth, so no alias is ever given to a
 * second tag. They count up from a random number, which needs no file and no clock to hold across
 * restarts. A tag that a reload has changed in any way gets a new one.
 */
final class NodeMetrics {
  /** Seven bytes on the wire, and exact for a host in JavaScript. */
  private static final long FIRST_ALIAS_BOUND = 1L << 48;

  private final MqttSettings.Sparkplug keys;
  private Map<String, DeviceMetrics> byName = new LinkedHashMap<>();
  private final Map<String, DeviceMetrics> byId = new HashMap<>();
  private long nextAlias = new SecureRandom().nextLong(1, FIRST_ALIAS_BOUND);

  NodeMetrics(MqttSettings.Sparkplug keys) {
    this.keys = keys;
  }

  void follow(PublishedTags tags) {
    Map<String, DeviceMetrics> next = new LinkedHashMap<>();
    byId.clear();
    for (PublishedTags.DeviceEntries published : tags.devices()) {
      String name = published.device().name();
      DeviceMetrics before = byName.get(name);
      List<TagMetric> metrics = new ArrayList<>(published.entries().size());
      for (PublishedTags.Entry entry : published.entries()) {
        TagMetric metric = before == null ? null : before.ofTag(entry.tag().name());
        if (metric == null || !metric.entry().equals(entry)) {
          var type = MetricType.of(entry.tag(), published.device().zone());
          metric = new TagMetric(entry, type, nextAlias++, keys);
        }
        metrics.add(metric);
      }
      var device = new DeviceMetrics(name, metrics);
      next.put(name, device);
      byId.put(device.id(), device);
    }
    byName = next;
  }

  Collection<DeviceMetrics> devices() {
    return byName.values();
  }

  @Nullable DeviceMetrics device(String name) {
    return byName.get(name);
  }

  @Nullable DeviceMetrics withId(String id) {
    return byId.get(id);
  }
}
