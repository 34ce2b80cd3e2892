package io.pcdbridge.commissioning;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.text.Spelling;
import java.util.Collection;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The one value that {@code read} or {@code write} is about.
 *
 * @param typed whether the user or the configuration has said how the value is stored
 * @param wording puts a message in the terms in which the user gave the keys
 */
public record TagTarget(
    Channel channel, Device device, Tag tag, boolean typed, UnaryOperator<String> wording) {

  public TagTarget {
    if (!device.isPolled()) {
      throw ToolException.wrongInput(
          "a device of protocol %s sends by itself, and cannot be asked; serve it with `run`"
              .formatted(channel.driver()));
    }
  }

  /**
   * An address on a link.
   *
   * @param format what follows a raw address, as in {@code :ffp[4]}; may be empty
   */
  public static TagTarget on(
      LinkAddress link, Map<String, String> keys, String address, String format) {
    LineOptions line = LineOptions.sort(link, keys);
    if (!line.device().containsKey("raw-access")) {
      line = line.withDevice("raw-access", "rw");
    }
    Channel channel = line.read("device");
    Device device = channel.devices().get(0);
    return device.tags().containsKey(address)
        ? named(channel, device, address, format, OptionWording::forOptions)
        : raw(channel, device, address + format, OptionWording::forOptions);
  }

  /** A tag or an address in a configuration, named as in its NodeId. */
  public static TagTarget in(Plant plant, String node, String format) {
    TagPath path =
        TagPath.parseNodeId(node)
            .orElseThrow(
                () ->
                    ToolException.wrongInput(
                        "`%s` names no device; write DEVICE.TAG or DEVICE@ADDRESS, as in boiler@R100"
                            .formatted(node)));
    for (Channel channel : plant.channels()) {
      for (Device device : channel.devices()) {
        if (device.name().equals(path.device())) {
          return path.raw()
              ? raw(channel, device, path.name() + format, UnaryOperator.identity())
              : named(channel, device, path.name(), format, UnaryOperator.identity());
        }
      }
    }
    throw ToolException.wrongInput(
        "the configuration has no device `%s`%s"
            .formatted(
                path.device(),
                guess(path.device(), plant.devices().stream().map(Device::name).toList())));
  }

  /** The same value, reached by its channel's backup link. */
  public TagTarget onBackupLink() {
    Channel backup =
        channel
            .onBackupLink()
            .orElseThrow(
                () ->
                    ToolException.wrongInput(
                        "--backup needs a configuration in which the device's channel has a `backup-link`"));
    return new TagTarget(backup, device, tag, typed, wording);
  }

  /** As in "R 100 of station 3". */
  String place() {
    Object address = tag.address().isBitOfWord() ? tag.address() : tag.valueSpan();
    return address + " of " + device.station().label();
  }

  /** The same for its writes, which may go elsewhere. */
  String writePlace() {
    Tag.WriteTarget target = tag.writeTarget();
    Object address = target.address().isBitOfWord() ? target.address() : target.span();
    return address + " of " + device.station().label();
  }

  private static TagTarget named(
      Channel channel, Device device, String name, String format, UnaryOperator<String> wording) {
    Tag tag = device.tags().get(name);
    if (tag == null) {
      throw ToolException.wrongInput(
          "device %s has no tag `%s`%s"
              .formatted(device.name(), name, guess(name, device.tags().keySet())));
    }
    if (!format.isEmpty()) {
      throw ToolException.wrongInput(
          "a tag has its own type; leave out --type, --length and --scale-exponent, or name its address, "
              + tag.address());
    }
    return new TagTarget(channel, device, tag, true, wording);
  }

  private static TagTarget raw(
      Channel channel, Device device, String text, UnaryOperator<String> wording) {
    try {
      Tag tag = device.rawAccess().tag(text);
      boolean typed = tag.address().isField() || Stream.of(":", "[", "^").anyMatch(text::contains);
      return new TagTarget(channel, device, tag, typed, wording);
    } catch (IllegalArgumentException e) {
      throw ToolException.wrongInput(OptionWording.forOptions(String.valueOf(e.getMessage())));
    }
  }

  private static String guess(String typed, Collection<String> names) {
    return Spelling.closest(typed, names)
        .map(name -> "; did you mean `" + name + "`?")
        .orElse("; `pcdbridge check` lists them");
  }
}
