package io.pcdbridge.access.audit;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.pcdbridge.plant.TagPath;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/**
 * One line of the audit log.
 *
 * @param tag the path of a tag or alarm, or else the node as it was logged; may be empty
 * @param result the name of an OPC UA status code
 */
public record AuditEntry(
    Instant time,
    String user,
    String address,
    String action,
    String tag,
    String value,
    String result) {
  /** Empty if the line is torn, or is something else. */
  static Optional<AuditEntry> parse(String line) {
    try {
      if (JsonParser.parseString(line) instanceof JsonObject fields && fields.has("result")) {
        return Optional.of(
            new AuditEntry(
                Instant.parse(text(fields, "time")),
                text(fields, "user"),
                text(fields, "address"),
                text(fields, "action"),
                path(text(fields, "node")),
                text(fields, "value"),
                text(fields, "result")));
      }
      return Optional.empty();
    } catch (JsonParseException | DateTimeParseException torn) {
      return Optional.empty();
    }
  }

  static String path(String node) {
    return node.startsWith(TagPath.NODE_ID_PREFIX)
        ? node.substring(TagPath.NODE_ID_PREFIX.length())
        : node;
  }

  private static String text(JsonObject fields, String key) {
    JsonElement field = fields.get(key);
    return field != null && field.isJsonPrimitive() ? field.getAsString() : "";
  }
}
