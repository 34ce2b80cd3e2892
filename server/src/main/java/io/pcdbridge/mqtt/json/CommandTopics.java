package io.pcdbridge.mqtt.json;

import static io.pcdbridge.settings.MqttSettings.Json.COMMAND_SUFFIX;

import io.pcdbridge.mqtt.PublishedTags;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttTopic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Which tag a command is for, and the filters that bring the commands. */
final class CommandTopics {
  private static final int LONGEST_GUESS = 2000;

  private final Map<String, TagPath> byTopic = new HashMap<>();

  /** Each device's name, by what the topics of its tags start with. */
  private final NavigableMap<String, String> devices = new TreeMap<>();

  private final List<String> filters;

  CommandTopics(MqttTopic topic, PublishedTags tags) {
    String template = topic.template();
    var beforeTag = new MqttTopic(template.substring(0, template.indexOf(MqttTopic.TAG)));
    var levels = new TreeSet<Long>();
    for (PublishedTags.DeviceEntries device : tags.devices()) {
      devices.put(beforeTag.ofDevice(device.device().name()), device.device().name());
      for (PublishedTags.Entry entry : device.entries()) {
        String own = topic.of(entry.path());
        byTopic.put(own, entry.path());
        levels.add(slashes(own));
      }
    }
    int afterLast = template.indexOf('/', template.lastIndexOf('}'));
    String start = topic.fixedStart();
    String end = afterLast < 0 ? "" : template.substring(afterLast);
    filters =
        levels.stream()
            .map(count -> (int) (count - slashes(start) - slashes(end)))
            .map(more -> start + "+" + "/+".repeat(more) + end + COMMAND_SUFFIX)
            .toList();
  }

  /** Each has another number of levels, so no message matches two and arrives twice. */
  List<String> filters() {
    return filters;
  }

  /** The tag that has this topic. */
  @Nullable TagPath tag(String topic) {
    return byTopic.get(topic);
  }

  /** What the sender seems to mean by a topic that no tag has; null if it is not of our devices. */
  @Nullable TagPath guess(String topic) {
    Map.Entry<String, String> device = devices.floorEntry(topic);
    return device != null && topic.length() <= LONGEST_GUESS && topic.startsWith(device.getKey())
        ? TagPath.of(device.getValue(), topic.substring(device.getKey().length()).replace('/', '.'))
        : null;
  }

  private static long slashes(String text) {
    return text.chars().filter(letter -> letter == '/').count();
  }
}
