package io.pcdbridge.web.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.text.ValueText;
import java.text.Normalizer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The tags as folders, and the search in them. It keeps no index, so a reload cannot outdate it.
 */
public final class TagTree {
  public static final int PAGE = 200;
  public static final int LONGEST_SEARCH = 700;
  private static final Pattern ACCENTS = Pattern.compile("\\p{M}");

  /** A part of a folder, or of what a search found. */
  public record Page(List<Entry> entries, boolean more) {}

  /**
   * A folder, a tag, or both.
   *
   * @param path the device's name, and the folders and tag, with dots between
   * @param beneath how many tags it is a folder of
   */
  public record Entry(String path, String name, int beneath, @Nullable Facts tag) {}

  /** What does not change about a tag. */
  public record Facts(
      String nodeId,
      String address,
      String type,
      String unit,
      boolean readable,
      boolean writable,
      String description) {}

  /** A tag with its device. */
  public record Found(Device device, Tag tag) {
    public String path() {
      return TagPath.of(device, tag).toString();
    }
  }

  private final LivePlant plant;

  public TagTree(LivePlant plant) {
    this.plant = plant;
  }

  public Page folder(String path, int offset) {
    return page(members(path), offset);
  }

  /** What is in a folder, in the order of the configuration. The empty path holds the devices. */
  public Stream<Entry> members(String path) {
    if (path.isEmpty()) {
      return plant.channels().stream()
          .flatMap(channel -> channel.config().devices().stream())
          .map(device -> new Entry(device.name(), device.name(), device.tags().size(), null));
    }
    Optional<TagPath> folder = TagPath.parse(path).filter(parsed -> !parsed.raw());
    String prefix = folder.map(parsed -> parsed.name() + ".").orElse("");
    Map<String, Tag> tags =
        plant
            .device(folder.map(TagPath::device).orElse(path))
            .map(device -> device.config().tags())
            .orElse(Map.of());
    Map<String, Integer> members = new LinkedHashMap<>();
    for (String name : tags.keySet()) {
      if (name.startsWith(prefix)) {
        int dot = name.indexOf('.', prefix.length());
        members.merge(
            name.substring(prefix.length(), dot < 0 ? name.length() : dot),
            dot < 0 ? 0 : 1,
            Integer::sum);
      }
    }
    return members.entrySet().stream()
        .map(
            member ->
                entry(
                    path + "." + member.getKey(),
                    member.getKey(),
                    member.getValue(),
                    tags.get(prefix + member.getKey())));
  }

  public Page search(String text, int offset) {
    List<Found> found = matching(text).skip(offset).limit(PAGE + 1).toList();
    return page(found.stream().map(each -> entry(each.path(), each.path(), 0, each.tag)), 0);
  }

  /** In the order of the configuration, with the drivers' variables. */
  public Stream<Found> all() {
    return plant.channels().stream().flatMap(channel -> tagsOf(channel.config()));
  }

  /** The tags at this address, or with each of these words in their path or description. */
  public Stream<Found> matching(String text) {
    List<String> words =
        Stream.of(plain(text).replaceFirst("^\\s*ns=2;s=", "").strip().split("\\s+"))
            .distinct()
            .toList();
    List<String> phrase = List.of(plain(text));
    return plant.channels().stream()
        .map(LiveChannel::config)
        .flatMap(
            channel -> {
              Address address = address(channel, text);
              return tagsOf(channel)
                  .filter(
                      each ->
                          address == null
                              ? holds(each.path() + " " + each.tag.details().description(), words)
                              : isAt(each.tag, address) || holds(each.path(), phrase));
            });
  }

  private static Stream<Found> tagsOf(Channel channel) {
    return channel.devices().stream()
        .flatMap(device -> device.tags().values().stream().map(tag -> new Found(device, tag)));
  }

  private static boolean holds(String text, List<String> words) {
    String plain = plain(text);
    for (String word : words) {
      if (!plain.contains(word)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isAt(Tag tag, Address address) {
    return address.isBitOfWord()
        ? tag.address().equals(address)
        : Stream.of(tag.valueSpan(), tag.writeTarget().span())
            .anyMatch(new Span(address.area(), address.offset(), 1)::overlaps);
  }

  private static @Nullable Address address(Channel channel, String text) {
    try {
      return channel.protocol().address(text);
    } catch (IllegalArgumentException justWords) {
      return null;
    }
  }

  /** Without case and accents, which are awkward on a phone. */
  private static String plain(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    return lower.getBytes(UTF_8).length == lower.length()
        ? lower
        : ACCENTS.matcher(Normalizer.normalize(lower, Normalizer.Form.NFD)).replaceAll("");
  }

  private static Page page(Stream<Entry> all, int offset) {
    List<Entry> entries = all.skip(offset).limit(PAGE + 1).toList();
    return new Page(entries.subList(0, Math.min(PAGE, entries.size())), entries.size() > PAGE);
  }

  private static Entry entry(String path, String name, int beneath, @Nullable Tag tag) {
    if (tag == null) {
      return new Entry(path, name, beneath, null);
    }
    Tag.Details details = tag.details();
    String type = ValueText.type(tag.codec());
    String address = details.origin() == Tag.Origin.DRIVER ? "" : tag.address().toString();
    return new Entry(
        path,
        name,
        beneath,
        new Facts(
            TagPath.NODE_ID_PREFIX + path,
            address,
            type,
            details.unit(),
            details.readable(),
            details.writable(),
            details.description()));
  }
}
