package io.pcdbridge.history;

import io.pcdbridge.scan.PlantEvent;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.UUID;

/**
 * An event in the history.
 *
 * @param id the EventId that clients were given, in hexadecimal
 * @param kind the name of a {@code PlantEvent.Kind}, or of a kind of alarm
 * @param source the path of a tag, or the name of a device or channel
 * @param details what else its kind has to tell, such as an alarm's state. The stores keep it as it
 *     is
 */
public record StoredEvent(
    String id,
    long epochMillis,
    String kind,
    String source,
    int severity,
    String message,
    Map<String, String> details) {
  /** The source of a change of role. No device can have this name. */
  public static final String REDUNDANCY = "@Redundancy";

  /** Its id follows from all that it says, so each listener of the plant gives it the same. */
  public static StoredEvent of(PlantEvent event) {
    String kind = event.kind().name();
    String all = String.join("\n", kind, event.source(), event.message()) + event.epochMillis();
    String id = UUID.nameUUIDFromBytes(all.getBytes(StandardCharsets.UTF_8)).toString();
    return new StoredEvent(
        id.replace("-", ""),
        event.epochMillis(),
        kind,
        event.source(),
        severity(event.kind()),
        event.message(),
        Map.of());
  }

  /** A server of a pair has become active, or has gone to standby. */
  public static StoredEvent ofRole(boolean active, String message, long epochMillis) {
    return new StoredEvent(
        UUID.randomUUID().toString().replace("-", ""),
        epochMillis,
        active ? "SERVER_ACTIVE" : "SERVER_STANDBY",
        REDUNDANCY,
        active ? 610 : 620,
        message,
        Map.of());
  }

  /** Each kind has a severity of its own, by which a client can tell them apart. */
  private static int severity(PlantEvent.Kind kind) {
    return switch (kind) {
      case CHANNEL_DOWN -> 900;
      case DEVICE_OFFLINE -> 800;
      case PROGRAM_STOPPED -> 700;
      case ON_BACKUP_LINK -> 650;
      case BACKUP_LINK_DOWN -> 600;
      case MESSAGE -> 500;
      case CHANNEL_UP -> 190;
      case DEVICE_ONLINE -> 180;
      case PROGRAM_RUNNING -> 170;
      case ON_FIRST_LINK -> 160;
      case BACKUP_LINK_UP -> 150;
    };
  }
}
