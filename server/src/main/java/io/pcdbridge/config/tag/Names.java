package io.pcdbridge.config.tag;

import io.pcdbridge.config.source.ConfigLimits;
import java.util.Set;

/** Checks names, which become parts of NodeIds. A fault is an IllegalArgumentException. */
public final class Names {
  private Names() {}

  public static String channel(String text) {
    return name(text, ConfigLimits.NAME);
  }

  public static String device(String text) {
    String name = name(text, ConfigLimits.NAME);
    if (name.contains(".") || name.contains("@")) {
      throw new IllegalArgumentException(
          "in a NodeId, a dot or @ ends the device's name; write `%s` for `%s`"
              .formatted(name.replaceAll("[.@]", "-"), name));
    }
    return name;
  }

  static String tag(String text, Set<String> reservedFolders) {
    String name = name(text, ConfigLimits.TAG_NAME);
    String[] segments = name.split("\\.", -1);
    for (String segment : segments) {
      if (segment.isBlank()) {
        throw new IllegalArgumentException(
            "dots make folders, and `" + name + "` has one without a name; remove the spare dot");
      }
    }
    if (reservedFolders.contains(segments[0])) {
      throw new IllegalArgumentException(
          "`" + segments[0] + "` holds the server's own variables; give the tag another name");
    }
    return name;
  }

  private static String name(String text, int longest) {
    String name = text.strip();
    if (name.isEmpty() || name.length() > longest) {
      throw new IllegalArgumentException(
          "a name has from 1 to " + longest + " characters, not " + name.length());
    }
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i))) {
        throw new IllegalArgumentException(
            "the name `" + name + "` holds a tab or another control character; remove it");
      }
    }
    return name;
  }
}
