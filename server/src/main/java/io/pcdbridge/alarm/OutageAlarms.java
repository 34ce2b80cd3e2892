package io.pcdbridge.alarm;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Raises and clears the alarms of devices and channels, and causes no telegram.
 *
 * <p>The plant's events do most of it. But no event tells that a modem has hung up, or that a fault
 * from before a restart or a reload has gone, so each outage is also checked against the status.
 */
final class OutageAlarms {
  private static final int DEVICE_SEVERITY = 800;
  private static final int CHANNEL_SEVERITY = 900;

  private final LivePlant plant;
  private final AlarmTable table;
  private final Map<AlarmId, Outage> outages = new LinkedHashMap<>();
  private Map<String, LiveChannel> channels = Map.of();

  private static final class Outage {
    private final String message;

    /** The running channel that reported it; null for a device, or if it is from an earlier run. */
    private final @Nullable LiveChannel reporter;

    private boolean lookedUp;
    private boolean hungUp;

    Outage(String message, @Nullable LiveChannel reporter) {
      this.message = message;
      this.reporter = reporter;
    }
  }

  OutageAlarms(LivePlant plant, AlarmTable table) {
    this.plant = plant;
    this.table = table;
    for (Alarm alarm : table.all()) {
      if (alarm.id().source() != AlarmId.Source.TAG && alarm.active().on()) {
        outages.put(alarm.id(), new Outage(alarm.message(), null));
      }
    }
  }

  /** Whether {@link #check} has anything to do. */
  boolean any() {
    return !outages.isEmpty();
  }

  /** Null if there is no such device or channel. */
  @Nullable Finding finding(AlarmId id) {
    Quality quality = quality(id);
    if (quality == null) {
      return null;
    }
    boolean ofDevice = id.source() == AlarmId.Source.DEVICE;
    Outage outage = outages.get(id);
    String message;
    if (outage == null) {
      message =
          ofDevice ? "Device " + id.name() + " answers again" : "Channel " + id.name() + " is up";
    } else {
      message = outage.hungUp ? "Channel " + id.name() + " has hung up" : outage.message;
    }
    return new Finding(
        ofDevice ? AlarmKind.DEVICE_ALARM : AlarmKind.CHANNEL_ALARM,
        outage == null || outage.hungUp ? AlarmLevel.NORMAL : AlarmLevel.ACTIVE,
        null,
        ofDevice ? DEVICE_SEVERITY : CHANNEL_SEVERITY,
        message,
        StatusCodeNumbers.of(quality),
        null);
  }

  /** Takes up the plant's devices and channels, at the start and after a reload. */
  void configure() {
    channels = new HashMap<>();
    plant.channels().forEach(channel -> channels.put(channel.config().name(), channel));
    outages.keySet().removeIf(id -> !isInService(id));
    for (Alarm alarm : table.all()) {
      if (quality(alarm.id()) == Quality.OUT_OF_SERVICE) {
        table.withdraw(alarm.id(), "has ended, since it has been taken out of service");
      }
    }
  }

  /** Raises the alarms for what went down before anyone listened to the events. */
  void catchUp() {
    for (LiveChannel channel : plant.channels()) {
      String name = channel.config().name();
      if (channel.status().link() == Link.State.DOWN) {
        String cause = channel.status().lastError();
        begin(AlarmId.ofChannel(name), "Channel " + name + " is down: " + cause);
      }
      for (LiveDevice device : channel.devices()) {
        DeviceStatus status = device.status();
        if (status.state() == DeviceStatus.State.SILENT) {
          AlarmId id = AlarmId.ofDevice(device.config().name());
          begin(id, "Device " + id.name() + " is offline: " + status.lastError());
        }
      }
    }
  }

  static boolean concerns(PlantEvent event) {
    return event.kind() == PlantEvent.Kind.CHANNEL_DOWN
        || event.kind() == PlantEvent.Kind.CHANNEL_UP
        || event.kind() == PlantEvent.Kind.DEVICE_OFFLINE
        || event.kind() == PlantEvent.Kind.DEVICE_ONLINE;
  }

  void accept(PlantEvent event) {
    AlarmId id =
        event.kind().concernsChannel()
            ? AlarmId.ofChannel(event.source())
            : AlarmId.ofDevice(event.source());
    if (event.kind().isFault()) {
      begin(id, event.message());
    } else if (outages.remove(id) != null) {
      update(id);
    }
  }

  void check() {
    for (Map.Entry<AlarmId, Outage> entry : List.copyOf(outages.entrySet())) {
      AlarmId id = entry.getKey();
      if (isOver(id, entry.getValue())) {
        outages.remove(id);
      }
      update(id);
    }
  }

  /** An alarm that is active keeps its message, so that a restart repeats no event. */
  private void begin(AlarmId id, String message) {
    if (isInService(id)) {
      Outage known = outages.get(id);
      LiveChannel reporter = id.source() == AlarmId.Source.CHANNEL ? channels.get(id.name()) : null;
      outages.put(
          id, new Outage(known == null || known.hungUp ? message : known.message, reporter));
      update(id);
    }
  }

  private void update(AlarmId id) {
    Finding finding = finding(id);
    if (finding != null) {
      table.follow(id, finding);
    }
  }

  private boolean isOver(AlarmId id, Outage outage) {
    if (id.source() == AlarmId.Source.DEVICE) {
      return plant.device(id.name()).filter(device -> device.status().online()).isPresent();
    }
    LiveChannel channel = channels.get(id.name());
    if (channel == null) {
      return true;
    }
    ChannelStatus status = channel.status();
    Link.State link = status.link();
    boolean down = link == Link.State.DOWN || hasDevice(channel, DeviceStatus.State.CUT_OFF);
    boolean dialUp = status.linkInUse(channel.config()).modem().isPresent();
    if (link == Link.State.IDLE && dialUp) {
      outage.hungUp = true;
    } else if (down) {
      outage.hungUp = false;
    }
    // An open link proves nothing if it leads to a gateway, or if it keeps failing once it is open.
    boolean openIsEnough =
        !channel.equals(outage.reporter) && channel.config().protocol().gateway().isEmpty();
    boolean looksUp =
        (link == Link.State.UP || (link == Link.State.IDLE && !dialUp))
            && !down
            && (openIsEnough || hasDevice(channel, DeviceStatus.State.ONLINE));
    // Twice, because the status follows the event by a moment.
    boolean twice = looksUp && outage.lookedUp;
    outage.lookedUp = looksUp;
    return twice;
  }

  private static boolean hasDevice(LiveChannel channel, DeviceStatus.State state) {
    return channel.devices().stream().anyMatch(device -> device.status().state() == state);
  }

  private boolean isInService(AlarmId id) {
    Quality quality = quality(id);
    return quality != null && quality != Quality.OUT_OF_SERVICE;
  }

  /** Good if it is known whether the source is down. Null if there is no such source. */
  private @Nullable Quality quality(AlarmId id) {
    return switch (id.source()) {
      case TAG -> null;
      case DEVICE -> plant.device(id.name()).map(OutageAlarms::quality).orElse(null);
      case CHANNEL -> {
        LiveChannel channel = channels.get(id.name());
        yield channel == null ? null : quality(channel);
      }
    };
  }

  private static Quality quality(LiveDevice device) {
    if (!device.config().enabled()) {
      return Quality.OUT_OF_SERVICE;
    }
    return switch (device.status().state()) {
      case ONLINE, SILENT -> Quality.GOOD;
      case UNTRIED, RECONNECTED, RETRYING -> Quality.WAITING_FOR_INITIAL_DATA;
      case CUT_OFF, STANDBY -> Quality.NO_COMMUNICATION;
      case DISABLED -> Quality.OUT_OF_SERVICE;
    };
  }

  private static Quality quality(LiveChannel channel) {
    if (!channel.config().enabled()) {
      return Quality.OUT_OF_SERVICE;
    }
    return channel.status().link() == Link.State.OPENING
        ? Quality.WAITING_FOR_INITIAL_DATA
        : Quality.GOOD;
  }
}
