package io.pcdbridge.web.status;

import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.BadTags;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A channel and its devices at one moment.
 *
 * @param link the one that is in use
 * @param backup null if the channel has no backup link
 * @param state {@code opening}, {@code up}, {@code idle}, {@code down}, {@code disabled}, {@code
 *     standby}, or {@code silent} if the link is open and every device is offline
 * @param line such as {@code 9600 8N1}; empty unless the link is a serial port
 */
public record ChannelReport(
    String name,
    String protocol,
    String link,
    String line,
    @Nullable BackupReport backup,
    String state,
    String lastError,
    String hint,
    double load,
    @Nullable Double roundTripMillis,
    Counters counters,
    List<DeviceReport> devices) {

  /** Counting the tags of a large plant anew for each look would cost more than all the rest. */
  private static final Map<LiveDevice, TagCount> TAG_COUNTS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final String DISABLED = "disabled";
  private static final String STANDBY = "standby";

  private record TagCount(Device of, int tags) {}

  /** As {@link BackupStatus}, with the address of the link that is not in use. */
  public record BackupReport(boolean inUse, String unusedLink, String unusedError, long changes) {
    static BackupReport of(Channel channel, BackupStatus status) {
      String unused = channel.addresses().get(status.inUse() ? 0 : 1).toString();
      return new BackupReport(status.inUse(), unused, status.unusedFault(), status.changes());
    }
  }

  /**
   * A device at one moment.
   *
   * @param state {@code waiting} for its first answer, {@code online}, {@code offline}, {@code
   *     standby} or {@code disabled}
   * @param watchedTags the watches, of which one of the {@code polledTags} may have several
   */
  public record DeviceReport(
      String name,
      String description,
      String station,
      String state,
      String lastError,
      String hint,
      @Nullable Instant lastResponse,
      @Nullable Double roundTripMillis,
      int tags,
      int watchedTags,
      int polledTags,
      int badTags,
      Counters counters,
      List<String> learned) {}

  public static ChannelReport of(LiveChannel channel, RecentStatistics history) {
    Channel config = channel.config();
    ChannelStatus status = channel.status();
    List<LiveDevice> devices = channel.devices();
    List<DeviceStatus> statuses = devices.stream().map(LiveDevice::status).toList();
    boolean anyAnswers = statuses.stream().anyMatch(DeviceStatus::online);
    LinkSettings link = status.linkInUse(config);
    boolean hungUp = status.link() == Link.State.IDLE && link.modem().isPresent();
    boolean open = status.link() == Link.State.UP || (status.link() == Link.State.IDLE && !hungUp);
    List<DeviceReport> reports = new ArrayList<>();
    for (int i = 0; i < devices.size(); i++) {
      LiveDevice device = devices.get(i);
      DeviceStatus own = statuses.get(i);
      boolean cutOff =
          !open
              || own.state() == DeviceStatus.State.STANDBY
              || own.state() == DeviceStatus.State.CUT_OFF
              || own.state() == DeviceStatus.State.RECONNECTED;
      Counters recent = history.recent(device, own.counters());
      String hint =
          cutOff ? "" : FaultHints.device(config, device.config(), own, recent, anyAnswers);
      reports.add(report(device, own, hungUp, hint));
    }
    boolean silent =
        open
            && statuses.stream().anyMatch(DeviceStatus::hasFailed)
            && reports.stream()
                .allMatch(
                    report -> report.state.equals("offline") || report.state.equals(DISABLED));
    String state = silent ? "silent" : status.link().name().toLowerCase(Locale.ROOT);
    return new ChannelReport(
        config.name(),
        config.driver(),
        link.address().toString(),
        line(link),
        status.backup().map(backup -> BackupReport.of(config, backup)).orElse(null),
        !config.enabled() ? DISABLED : channel.isOnStandby() ? STANDBY : state,
        status.lastError(),
        FaultHints.channel(config, status, history.recent(channel, status.counters())),
        RecentStatistics.rounded(status.load()),
        RecentStatistics.roundTrip(statuses),
        status.counters(),
        reports);
  }

  private static DeviceReport report(
      LiveDevice device, DeviceStatus status, boolean hungUp, String hint) {
    Device config = device.config();
    boolean untried = !status.hasFailed() || hungUp;
    String state = status.online() ? "online" : untried ? "waiting" : "offline";
    BadTags bad = device.badTags();
    return new DeviceReport(
        config.name(),
        config.description(),
        config.label(),
        !config.enabled()
            ? DISABLED
            : status.state() == DeviceStatus.State.STANDBY ? STANDBY : state,
        status.lastError(),
        status.online() ? (FaultHints.badTags(bad) + " " + hint).strip() : hint,
        status.lastResponse(),
        RecentStatistics.roundTrip(List.of(status)),
        tagCount(device, config),
        status.watchedTags(),
        device.polledTags(),
        bad.count(),
        status.counters(),
        status.learned());
  }

  @SuppressWarnings("ReferenceEquality") // Equality would compare every tag.
  private static int tagCount(LiveDevice device, Device config) {
    TagCount count = TAG_COUNTS.get(device);
    if (count == null || count.of != config) {
      count = new TagCount(config, config.configuredTags().size());
      TAG_COUNTS.put(device, count);
    }
    return count.tags;
  }

  private static String line(LinkSettings link) {
    CharacterFormat format = link.format();
    return link.address().kind() == LinkAddress.Kind.SERIAL
        ? format.baud()
            + " "
            + format.dataBits()
            + format.parity().name().charAt(0)
            + format.stopBits()
        : "";
  }
}
