package io.pcdbridge.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.core.value.CodecText;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.ValueText;
import io.pcdbridge.web.http.HttpError;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds and describes tags. It serves one request, so a reload cannot outdate it. */
final class TagCatalog {
  /** The status of a path that names no tag. */
  static final String UNKNOWN = "Bad_NodeIdUnknown";

  /** What the configuration says of a tag. The description of the API explains each field. */
  record TagInfo(
      String path,
      String nodeId,
      String description,
      String type,
      String valueType,
      int length,
      String unit,
      String access,
      @Nullable Double min,
      @Nullable Double max,
      String address,
      @Nullable String writeAddress,
      Map<String, String> coding,
      List<NamedValue> states,
      boolean history,
      boolean alarm,
      String version) {}

  record NamedValue(long value, String name) {}

  private final LivePlant plant;
  private final Map<String, Channel> channelOfDevice = new HashMap<>();

  TagCatalog(LivePlant plant) {
    this.plant = plant;
  }

  Optional<LiveTag> find(String path) {
    return TagPath.parseNodeId(path).flatMap(parsed -> LiveTag.find(plant, parsed));
  }

  LiveTag require(String path) {
    return find(path).orElseThrow(() -> new HttpError(404, whyUnknown(path)));
  }

  String whyUnknown(String path) {
    String start = "There is no tag `" + SafeText.shorten(path, 200) + "`: ";
    TagPath parsed = TagPath.parseNodeId(path).orElse(null);
    if (parsed == null) {
      return start + "write it as DEVICE.TAG, or a raw address as DEVICE@ADDRESS.";
    }
    Device device = plant.device(parsed.device()).map(live -> live.config()).orElse(null);
    if (device == null) {
      return start + "no device has that name. Upper and lower case differ.";
    }
    if (parsed.raw()) {
      try {
        device.rawAccess().tag(parsed.name());
      } catch (IllegalArgumentException e) {
        return start + SafeText.shorten(String.valueOf(e.getMessage()), 400) + ".";
      }
    }
    return start + "its device has none of that name. Upper and lower case differ.";
  }

  TagInfo describe(Device device, Tag tag) {
    Tag.Details details = tag.details();
    TagPath path = TagPath.of(device, tag);
    Map<String, String> coding = CodecText.keys(tag.codec());
    coding.keySet().removeAll(List.of("states"));
    tag.exponent().ifPresent(address -> coding.put("scale-exponent", address.toString()));
    String served = tag.codec().type().name().toLowerCase(Locale.ROOT);
    String type = Optional.ofNullable(coding.remove("type")).orElse(served);
    int length = tag.codec().length();
    boolean ofDriver = details.origin() == Tag.Origin.DRIVER;
    return new TagInfo(
        path.toString(),
        path.nodeId(),
        details.description(),
        length > 0 ? type + "[" + length + "]" : type,
        ValueText.type(tag.codec()),
        length,
        details.unit(),
        details.access().toString(),
        Double.isFinite(details.min()) ? details.min() : null,
        Double.isFinite(details.max()) ? details.max() : null,
        ofDriver ? "" : tag.address().toString(),
        details.writable() ? tag.writeTarget().address().toString() : null,
        coding,
        tag.codec().states().names().entrySet().stream()
            .map(state -> new NamedValue(state.getKey(), state.getValue()))
            .toList(),
        details.history() != null,
        details.alarm() != null,
        version(device, tag));
  }

  /** Changes when a write would go elsewhere, or would mean something else there. */
  String version(Device device, Tag tag) {
    Tag.WriteTarget target = tag.writeTarget();
    Channel channel = channelOf(device);
    List<Object> meaning =
        List.of(
            channel == null ? "" : channel.driver() + " " + channel.link().address(),
            device.label(),
            target.address(),
            CodecText.keys(target.codec()),
            tag.exponent(),
            tag.details().unit());
    return UUID.nameUUIDFromBytes(meaning.toString().getBytes(UTF_8)).toString();
  }

  private @Nullable Channel channelOf(Device device) {
    if (channelOfDevice.isEmpty()) {
      for (LiveChannel live : plant.channels()) {
        Channel channel = live.config();
        channel.devices().forEach(each -> channelOfDevice.put(each.name(), channel));
      }
    }
    return channelOfDevice.get(device.name());
  }
}
