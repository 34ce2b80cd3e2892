package io.pcdbridge.config;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.SparkplugNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What stands in the way of publishing a plant as Sparkplug, a sentence each.
 *
 * @param faults names that a host could take for one another
 */
record SparkplugCheck(List<String> faults, List<String> warnings) {
  /** EMQX's limit, unless it is set otherwise. */
  private static final long USUAL_LIMIT = 1024 * 1024;

  private static final int MOST_REPORTED = 10;

  static SparkplugCheck of(List<Device> devices, MqttSettings.TagFilter filter) {
    List<String> faults = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    List<String> published = new ArrayList<>();
    for (Device device : devices) {
      List<Tag> tags =
          device.configuredTags().stream()
              .filter(tag -> filter.includes(TagPath.of(device, tag)))
              .toList();
      if (!tags.isEmpty()) {
        published.add(device.name());
        List<String> names = tags.stream().map(Tag::name).toList();
        findAlike("tags", device.name() + ".", names, SparkplugNames::metric, faults);
        checkBirthSize(device, tags, warnings);
      }
    }
    findAlike("devices", "", published, SparkplugNames::device, faults);
    return new SparkplugCheck(first(faults), first(warnings));
  }

  /** Some hosts ignore letter case, and would send the command for one to the other. */
  private static void findAlike(
      String what,
      String owner,
      List<String> names,
      UnaryOperator<String> inSparkplug,
      List<String> faults) {
    Map<String, String> seen = new HashMap<>();
    for (String name : names) {
      String sent = inSparkplug.apply(name);
      String other = seen.putIfAbsent(sent.toLowerCase(Locale.ROOT), name);
      if (other != null) {
        String cause =
            inSparkplug.apply(other).equals(sent)
                ? "would both be `" + sent + "` in Sparkplug"
                : "differ only in letter case, which a Sparkplug host may ignore";
        faults.add(
            "the %s `%s` and `%s` %s; rename one, or `exclude` it"
                .formatted(what, owner + other, owner + name, cause));
      }
    }
  }

  private static void checkBirthSize(Device device, List<Tag> tags, List<String> warnings) {
    long bytes = tags.stream().mapToLong(SparkplugCheck::bytesInBirth).sum();
    if (bytes > USUAL_LIMIT) {
      warnings.add(
          ("the Sparkplug birth of `%s` is one message of about %d kB, and many brokers take 1 MB"
                  + " at most; raise the broker's limit, or choose fewer `tags`")
              .formatted(device.name(), bytes / 1000));
    }
  }

  /** An estimate: the alias, time, type, value and flags, and then what differs between tags. */
  private static int bytesInBirth(Tag tag) {
    Tag.Details details = tag.details();
    return 50
        + tag.name().length()
        + 4 * tag.codec().length()
        + property(details.unit())
        + property(details.description())
        + property(tag.codec().states().toString())
        + (details.hasRange() ? 43 : 0);
  }

  private static int property(String text) {
    return text.isEmpty() ? 0 : 18 + text.length();
  }

  private static List<String> first(List<String> all) {
    return all.stream().limit(MOST_REPORTED).toList();
  }
}
