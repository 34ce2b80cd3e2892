package io.pcdbridge.config.mqtt;

import io.pcdbridge.config.taglist.Glob;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttSettings;
import java.util.List;

/** A broker's {@code tags} and {@code exclude}. */
public record MqttTagPatterns(List<Glob> tags, List<Glob> exclude)
    implements MqttSettings.TagFilter {
  public static final MqttTagPatterns ALL = new MqttTagPatterns(List.of(new Glob("*")), List.of());

  @Override
  public boolean includes(TagPath path) {
    String text = path.toString();
    return anyMatches(tags, text) && !anyMatches(exclude, text);
  }

  private static boolean anyMatches(List<Glob> patterns, String text) {
    for (Glob pattern : patterns) {
      if (pattern.matches(text)) {
        return true;
      }
    }
    return false;
  }
}
