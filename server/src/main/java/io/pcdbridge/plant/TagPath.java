package io.pcdbridge.plant;

import java.util.Optional;

/**
 * Names a value in the plant, as its NodeId does: {@code boiler.Heating.Supply} or {@code
 * boiler@R100}.
 *
 * @param name the tag's name within its device, or the address if the path is raw
 */
public record TagPath(String device, String name, boolean raw) {
  /** What stands before a path in the text of a NodeId. */
  public static final String NODE_ID_PREFIX = "ns=2;s=";

  /** The path of a configured tag, or of one of the driver's variables. */
  public static TagPath of(String device, String name) {
    return new TagPath(device, name, false);
  }

  public static TagPath of(Device device, Tag tag) {
    return new TagPath(device.name(), tag.name(), tag.details().origin() == Tag.Origin.RAW);
  }

  /**
   * Splits at the first dot or {@code @}, which no device name contains. Empty if either side is
   * missing.
   */
  public static Optional<TagPath> parse(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' || c == '@') {
        return i == 0 || i == text.length() - 1
            ? Optional.empty()
            : Optional.of(new TagPath(text.substring(0, i), text.substring(i + 1), c == '@'));
      }
    }
    return Optional.empty();
  }

  /** The same for a text that a user may have copied from an OPC UA client. */
  public static Optional<TagPath> parseNodeId(String text) {
    return parse(text.startsWith(NODE_ID_PREFIX) ? text.substring(NODE_ID_PREFIX.length()) : text);
  }

  public String nodeId() {
    return NODE_ID_PREFIX + this;
  }

  @Override
  public String toString() {
    return device + (raw ? "@" : ".") + name;
  }
}
