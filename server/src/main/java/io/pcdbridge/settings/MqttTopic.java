package io.pcdbridge.settings;

import io.pcdbridge.plant.TagPath;
import java.nio.charset.StandardCharsets;

/** A template for topics, such as <code>pcdbridge/{device}/{tag}</code>. */
public record MqttTopic(String template) {
  public static final String DEVICE = "{device}";
  public static final String TAG = "{tag}";

  /** A tag's dots become slashes. */
  public String of(TagPath path) {
    String tag = escape(path.name()).replace('.', '/');
    int at = template.indexOf(TAG);
    // In parts, since a name may itself look like a placeholder.
    return at < 0
        ? ofDevice(path.device())
        : withDevice(template.substring(0, at), path.device())
            + tag
            + withDevice(template.substring(at + TAG.length()), path.device());
  }

  /** For a template that does not name the tag. */
  public String ofDevice(String device) {
    return withDevice(template, device);
  }

  /** The levels before the first placeholder, each with its slash. */
  public String fixedStart() {
    int first = template.indexOf('{');
    return template.substring(
        0, template.lastIndexOf('/', first < 0 ? template.length() : first) + 1);
  }

  /**
   * Keeps a name one level of a topic: what has a meaning there, or is not allowed, is written as
   * in a URL.
   */
  public static String escape(String name) {
    if (isPlain(name)) {
      return name;
    }
    var escaped = new StringBuilder();
    for (int point : name.codePoints().toArray()) {
      if (needsEscape(point) || (point == '$' && escaped.isEmpty())) {
        for (byte part : Character.toString(point).getBytes(StandardCharsets.UTF_8)) {
          escaped.append("%%%02X".formatted(part & 0xFF));
        }
      } else {
        escaped.appendCodePoint(point);
      }
    }
    return escaped.toString();
  }

  /** Whether a broker may close the connection when it finds this character in a text. */
  public static boolean isForbidden(int point) {
    return Character.isISOControl(point)
        || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)
        || (point >= 0xFDD0 && point <= 0xFDEF)
        || (point & 0xFFFE) == 0xFFFE;
  }

  /** A quick look, since every message needs it. A name with surrogates takes the long way. */
  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (needsEscape(name.charAt(i))) {
        return false;
      }
    }
    return !name.startsWith("$");
  }

  private static boolean needsEscape(int point) {
    return point == '/' || point == '+' || point == '#' || point == '%' || isForbidden(point);
  }

  private static String withDevice(String text, String device) {
    return text.contains(DEVICE) ? text.replace(DEVICE, escape(device)) : text;
  }

  @Override
  public String toString() {
    return template;
  }
}
