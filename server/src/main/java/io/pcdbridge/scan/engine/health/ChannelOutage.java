package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.PlantEvent;
import org.jspecify.annotations.Nullable;

/** Whether a whole channel is down, and what the log and the event listeners are told of that. */
final class ChannelOutage {
  private final Channel channel;
  private final EventPublisher events;

  /** Why no device can be reached, or null. */
  private @Nullable String cause;

  private boolean reported;

  /** The cause of the last outage, until something has been answered since. */
  private @Nullable String lastCause;

  /**
   * Whether the link opens, only to fail in the same way again. Then it counts as back only after a
   * reply.
   */
  private boolean flapping;

  ChannelOutage(Channel channel, EventPublisher events) {
    this.channel = channel;
    this.events = events;
  }

  @Nullable String cause() {
    return cause;
  }

  void begin(String why) {
    cause = why;
    flapping |= !reported && why.equals(lastCause) && channel.protocol().framer().isEmpty();
    lastCause = why;
    if (!reported) {
      reported = true;
      tell(PlantEvent.Kind.CHANNEL_DOWN, "is down: " + why);
    }
  }

  /** Says whether there was one. */
  boolean end(String how) {
    if (!flapping) {
      reportEnd(how);
    }
    return endSilently();
  }

  boolean endSilently() {
    boolean any = cause != null;
    cause = null;
    return any;
  }

  void replied(LinkAddress link) {
    lastCause = null;
    if (flapping) {
      flapping = false;
      reportEnd(link + " carries replies again");
    }
  }

  private void reportEnd(String how) {
    if (reported) {
      reported = false;
      tell(PlantEvent.Kind.CHANNEL_UP, "is up: " + how);
    }
  }

  private void tell(PlantEvent.Kind kind, String what) {
    events.tell(kind, channel.name(), "Channel " + channel.name() + " " + what);
  }
}
