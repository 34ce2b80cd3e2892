package io.pcdbridge.web.status;

import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last two minutes of the plant: enough for the charts, and to tell old faults from new. */
public final class RecentStatistics {
  static final int SECONDS = 120;
  private static final int RECENT_SECONDS = 30;

  /** More channels are charted only while somebody looks, or an idle server would be kept busy. */
  private static final int ALWAYS_CHARTED = 100;

  private static final Counters NONE = new Counters(0, 0, 0, 0, 0, 0, 0, 0);

  /** One point a second, oldest first. The round trip is null while no device is online. */
  public record Chart(String channel, List<Double> load, List<@Nullable Double> roundTripMillis) {}

  private final LivePlant plant;
  private final Map<LiveChannel, Chart> charts = new HashMap<>();

  /** The counters of each channel and device at the last two marks. */
  private Map<Object, Counters> newer = Map.of();

  private Map<Object, Counters> older = Map.of();
  private long second;
  private long wantedUntil;

  public RecentStatistics(LivePlant plant) {
    this.plant = plant;
  }

  /** To be called once a second. */
  public synchronized void record() {
    List<LiveChannel> channels = plant.channels();
    boolean wanted = channels.size() <= ALWAYS_CHARTED || second < wantedUntil;
    List<LiveChannel> charted = wanted ? channels : List.of();
    charts.keySet().retainAll(new HashSet<>(charted));
    for (LiveChannel channel : charted) {
      Chart chart =
          charts.computeIfAbsent(
              channel,
              added -> new Chart(added.config().name(), new ArrayList<>(), new ArrayList<>()));
      if (chart.load.size() == SECONDS) {
        chart.load.remove(0);
        chart.roundTripMillis.remove(0);
      }
      chart.load.add(rounded(channel.status().load()));
      chart.roundTripMillis.add(
          roundTrip(channel.devices().stream().map(LiveDevice::status).toList()));
    }
    if (++second % RECENT_SECONDS == 0) {
      older = newer;
      newer = new HashMap<>();
      for (LiveChannel channel : channels) {
        newer.put(channel, channel.status().counters());
        channel.devices().forEach(device -> newer.put(device, device.status().counters()));
      }
    }
  }

  public synchronized List<Chart> charts() {
    wantedUntil = second + SECONDS;
    return charts.values().stream()
        .map(
            chart ->
                new Chart(
                    chart.channel,
                    new ArrayList<>(chart.load),
                    new ArrayList<>(chart.roundTripMillis)))
        .toList();
  }

  /** What a channel or device has counted in the last 30 to 60 seconds. */
  synchronized Counters recent(Object owner, Counters now) {
    Counters then = older.getOrDefault(owner, NONE);
    return new Counters(
        now.requests() - then.requests(),
        now.timeouts() - then.timeouts(),
        now.retries() - then.retries(),
        now.crcErrors() - then.crcErrors(),
        now.refusals() - then.refusals(),
        now.overruns() - then.overruns(),
        now.strays() - then.strays(),
        now.frames() - then.frames());
  }

  /** The mean of the devices that are online, in milliseconds. */
  static @Nullable Double roundTrip(List<DeviceStatus> devices) {
    var times =
        devices.stream()
            // A device that pushes has no round trip.
            .filter(status -> status.online() && status.counters().frames() == 0)
            .mapToLong(status -> status.roundTrip().toNanos())
            .summaryStatistics();
    return times.getCount() == 0 ? null : rounded(times.getAverage() / 1e6);
  }

  static double rounded(double number) {
    return Math.round(number * 1000) / 1000.0;
  }
}
