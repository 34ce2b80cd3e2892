package io.pcdbridge.runtime.reload;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.ModemSettings;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagKeys;
import io.pcdbridge.settings.Differences.KeyChange;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where a write to a tag lands and what it means there, as keys that can be stored and compared.
 */
final class WriteMeaning {
  /** Stands for the keys that only a driver knows, such as the framing and the write function. */
  private static final String TELEGRAM = "telegram for a zero";

  /** Enough to tell a write of one cell from a write of several. */
  private static final int CELLS_IN_SAMPLE = 2;

  private WriteMeaning() {}

  /** The tags that could be written, by their paths in messages, with the heartbeat's. */
  static Map<String, Tag> tags(Device device) {
    Map<String, Tag> tags = new LinkedHashMap<>();
    device.configuredTags().forEach(tag -> tags.put(device.name() + "." + tag.name(), tag));
    Supervision.Heartbeat heartbeat = device.supervision().heartbeat();
    if (heartbeat != null) {
      tags.put(device.name() + " (heartbeat)", heartbeat.tag());
    }
    return tags;
  }

  /** The server writes a heartbeat by itself, whatever the tag's access. */
  static boolean isWritten(Device device, Tag tag) {
    Supervision.Heartbeat heartbeat = device.supervision().heartbeat();
    return tag.details().writable() || (heartbeat != null && heartbeat.tag().equals(tag));
  }

  /** The keys that decide which real device a write reaches. */
  static Map<String, String> target(Channel channel, Device device) {
    Map<String, String> keys = new LinkedHashMap<>();
    keys.put("protocol", channel.driver());
    keys.put("link", channel.link().address().toString());
    keys.put("modem.dial", channel.link().modem().map(ModemSettings::dial).orElse(""));
    Optional<LinkSettings> backup = channel.link().backup();
    keys.put("backup-link", backup.map(link -> link.address().toString()).orElse(""));
    keys.put(
        "backup-link.modem.dial",
        backup.flatMap(LinkSettings::modem).map(ModemSettings::dial).orElse(""));
    keys.put("station", device.label().replaceFirst("^station ", ""));
    return keys;
  }

  static Map<String, String> of(Channel channel, Device device, Tag tag) {
    Map<String, String> keys = TagKeys.of(tag);
    keys.keySet().removeAll(TagKeys.ofRules(tag).keySet());
    keys.keySet().removeAll(Set.of("name", "description"));
    keys.putAll(target(channel, device));
    if (tag.codec().type() == ValueType.LOCAL_TIME) {
      keys.put("time-zone", device.zone().getId());
    }
    if (device.isPolled()) {
      putManner(device, tag.writeTarget(), keys);
    }
    keys.values().removeIf(String::isEmpty);
    return keys;
  }

  /** Most changes alter the telegram too, so it is shown only if nothing else explains it. */
  static List<KeyChange> changes(Map<String, String> before, Map<String, String> after) {
    List<KeyChange> all =
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .map(
                key ->
                    new KeyChange(key, before.getOrDefault(key, ""), after.getOrDefault(key, "")))
            .filter(change -> !change.before().equals(change.after()))
            .toList();
    return all.size() == 1
        ? all
        : all.stream().filter(change -> !change.key().equals(TELEGRAM)).toList();
  }

  private static void putManner(Device device, Tag.WriteTarget target, Map<String, String> keys) {
    PolledStation station = device.polled();
    Span span = target.span();
    if (span.area().cellBits() > Short.SIZE
        && station.sections().stream().anyMatch(section -> section.area().equals(span.area()))) {
      keys.put("wide-registers", span.area().cellBits() + " bits");
    }
    int most = device.rules().maxWrite(station, span.area());
    if (most < span.count()) {
      keys.put("write limit", String.valueOf(most));
    }
    if (device.rules().repeatWrites()) {
      keys.put("repeat-writes", "true");
    }
    int cells = Math.min(Math.min(span.count(), most), CELLS_IN_SAMPLE);
    keys.put(TELEGRAM, sampleTelegram(station, target.address(), cells));
  }

  /** It is only encoded, never sent. Empty if the driver refuses such a write. */
  private static String sampleTelegram(PolledStation station, Address address, int cells) {
    try {
      Optional<Telegram<?>> masked =
          address.isBitOfWord() ? station.writeBits(address, 0) : Optional.empty();
      Telegram<?> telegram =
          masked.orElseGet(
              () ->
                  station.write(new Span(address.area(), address.offset(), cells), new int[cells]));
      return HexFormat.of().formatHex(telegram.encode(0).bytes());
    } catch (RuntimeException refused) {
      return "";
    }
  }
}
