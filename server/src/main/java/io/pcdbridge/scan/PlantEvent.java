package io.pcdbridge.scan;

/**
 * Something that has happened to a device or channel.
 *
 * @param source the name of the device, or of the channel if the kind concerns one
 */
public record PlantEvent(Kind kind, String source, String message, long epochMillis) {
  /** What has happened. */
  public enum Kind {
    CHANNEL_DOWN,
    CHANNEL_UP,
    /** The channel has gone over to its backup link. */
    ON_BACKUP_LINK,
    ON_FIRST_LINK,
    /** The backup link has a fault while it is not in use. */
    BACKUP_LINK_DOWN,
    BACKUP_LINK_UP,
    DEVICE_OFFLINE,
    DEVICE_ONLINE,
    /** Its life counter stands still, or its CPU has left Run. */
    PROGRAM_STOPPED,
    PROGRAM_RUNNING,
    /** The device has sent a text by itself. */
    MESSAGE;

    public boolean isFault() {
      return switch (this) {
        case CHANNEL_DOWN, ON_BACKUP_LINK, BACKUP_LINK_DOWN, DEVICE_OFFLINE, PROGRAM_STOPPED ->
            true;
        default -> false;
      };
    }

    public boolean concernsChannel() {
      return switch (this) {
        case CHANNEL_DOWN, CHANNEL_UP -> true;
        case ON_BACKUP_LINK, ON_FIRST_LINK, BACKUP_LINK_DOWN, BACKUP_LINK_UP -> true;
        default -> false;
      };
    }
  }
}
