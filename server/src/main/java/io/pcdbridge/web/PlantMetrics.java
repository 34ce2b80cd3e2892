package io.pcdbridge.web;

import io.pcdbridge.access.ClientSession;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.host.BrokerStatus.State;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.admin.PairReport;
import io.pcdbridge.web.api.BadTagList;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The plant as it is at each scrape, so that what a reload removed leaves no series behind. */
final class PlantMetrics implements MultiCollector {
  private final WebSources sources;
  private final BadTagList knownBad;

  PlantMetrics(WebSources sources, BadTagList knownBad) {
    this.sources = sources;
    this.knownBad = knownBad;
  }

  @Override
  public MetricSnapshots collect() {
    Map<Labels, ChannelStatus> channels = new HashMap<>();
    Map<Labels, BackupStatus> backups = new HashMap<>();
    Map<Labels, DeviceStatus> devices = new HashMap<>();
    Map<Labels, Integer> badTags = new HashMap<>();
    Map<Labels, Integer> polledTags = new HashMap<>();
    for (LiveChannel channel : sources.plant().channels()) {
      Labels labels = Labels.of("channel", channel.config().name());
      ChannelStatus status = channel.status();
      channels.put(labels, status);
      status.backup().ifPresent(backup -> backups.put(labels, backup));
      for (LiveDevice device : channel.devices()) {
        Labels own = labels.add("device", device.config().name());
        devices.put(own, device.status());
        badTags.put(own, device.badTags().count());
        polledTags.put(own, device.polledTags());
      }
    }
    List<MetricSnapshot> all = new ArrayList<>();
    channels(new Family<>("pcdbridge_channel_", channels, all));
    if (!backups.isEmpty()) {
      backups(new Family<>("pcdbridge_channel_", backups, all));
    }
    devices(new Family<>("pcdbridge_device_", devices, all));
    new Family<>("pcdbridge_device_", polledTags, all)
        .gauge("watched_tags", "Tags that are being polled.", count -> count);
    new Family<>("pcdbridge_device_", badTags, all)
        .gauge("bad_tags", "Subscribed tags that are Bad.", count -> count);
    new Family<>("pcdbridge_", Map.of(Labels.EMPTY, sources.allProblems()), all)
        .gauge(
            "service_problems",
            "Lasting faults of recordings and the history, as the status page lists them.",
            List::size);
    HistoryStatus history = sources.history().get();
    if (history.enabled()) {
      history(new Family<>("pcdbridge_history_", Map.of(Labels.EMPTY, history), all));
    }
    new Family<>("pcdbridge_", Map.of(Labels.EMPTY, knownBad.count()), all)
        .gauge(
            "bad_tags",
            "Tags known to be Bad: subscribed, on a page's screen, or found by a check.",
            count -> count);
    alarms(
        new Family<>(
            "pcdbridge_alarms_", Map.of(Labels.EMPTY, AlarmCounts.of(sources.alarms())), all));
    Map<Labels, BrokerStatus> brokers = new HashMap<>();
    sources.brokers().all().forEach(each -> brokers.put(Labels.of("broker", each.name()), each));
    if (!brokers.isEmpty()) {
      brokers(new Family<>("pcdbridge_mqtt_", brokers, all));
    }
    PairStatus pair = sources.pair().status();
    if (pair.role() != PairRole.SINGLE) {
      redundancy(pair, all);
    }
    clients(new Family<>("pcdbridge_opcua_", Map.of(Labels.EMPTY, sources.clients().get()), all));
    configuration(
        new Family<>("pcdbridge_config_", Map.of(Labels.EMPTY, sources.reload().get()), all));
    new Family<>("pcdbridge_", Map.of(Labels.of("version", WebSources.version()), 1), all)
        .gauge("version", "Always 1; the label has the version.", one -> one);
    return new MetricSnapshots(all);
  }

  private static void channels(Family<ChannelStatus> channel) {
    channel.gauge(
        "up",
        "1 while the link is open, or is closed on purpose: while idle, or with enabled = false.",
        status -> status.link() == Link.State.UP || status.link() == Link.State.IDLE ? 1 : 0);
    channel.gauge(
        "load_ratio",
        "Share of the last few seconds in which the line was busy.",
        ChannelStatus::load);
    channel.counter(
        "busy_seconds", "Time for which the line was busy.", status -> seconds(status.busy()));
    counters(channel, ChannelStatus::counters);
  }

  private static void backups(Family<BackupStatus> channel) {
    channel.gauge(
        "on_backup", "1 while the backup link is in use.", backup -> backup.inUse() ? 1 : 0);
    channel.gauge(
        "unused_link_up",
        "0 while the link that is not in use is known to be down or silent.",
        backup -> backup.unusedFault().isEmpty() ? 1 : 0);
    channel.counter("link_changes", "Changes from one link to the other.", BackupStatus::changes);
  }

  private static void devices(Family<DeviceStatus> device) {
    device.gauge("online", "1 while the device answers.", status -> status.online() ? 1 : 0);
    device.gauge(
        "enabled",
        "0 while the configuration has the device out of service.",
        status -> status.state() == DeviceStatus.State.DISABLED ? 0 : 1);
    device.gauge(
        "round_trip_seconds",
        "Round-trip time of the last answered request.",
        status -> seconds(status.roundTrip()));
    device.gauge(
        "last_response_timestamp_seconds",
        "When the device last answered; 0 if it never has.",
        status -> seconds(Objects.requireNonNullElse(status.lastResponse(), Instant.EPOCH)));
    counters(device, DeviceStatus::counters);
  }

  private static <T> void counters(Family<T> family, Function<T, Counters> of) {
    family.counter(
        "requests", "Telegrams sent, with retries and probes.", each -> of.apply(each).requests());
    family.counter(
        "timeouts", "Requests without a usable reply.", each -> of.apply(each).timeouts());
    family.counter("retries", "Requests that were sent again.", each -> of.apply(each).retries());
    family.counter(
        "crc_errors", "Replies with a wrong checksum.", each -> of.apply(each).crcErrors());
    family.counter("refusals", "NAKs and exception replies.", each -> of.apply(each).refusals());
    family.counter(
        "overruns",
        "Scans that came more than their interval late.",
        each -> of.apply(each).overruns());
    family.counter(
        "stray_frames",
        "Frames dropped as late, repeated, malformed or another's.",
        each -> of.apply(each).strays());
    family.counter(
        "frames", "Frames that came unasked, and were taken.", each -> of.apply(each).frames());
  }

  private static void clients(Family<List<ClientSession>> opcua) {
    opcua.gauge("sessions", "Sessions of OPC UA clients.", List::size);
    opcua.gauge(
        "subscriptions",
        "Subscriptions of all sessions.",
        all -> all.stream().mapToInt(ClientSession::subscriptions).sum());
    opcua.gauge(
        "monitored_items",
        "Monitored items of all sessions.",
        all -> all.stream().mapToInt(ClientSession::monitoredItems).sum());
  }

  private static void history(Family<HistoryStatus> history) {
    history.gauge("tags", "Tags that are recorded.", HistoryStatus::tags);
    history.counter("samples_stored", "Samples that were stored.", HistoryStatus::samplesStored);
    history.gauge(
        "samples_waiting", "Samples that are not stored yet.", HistoryStatus::samplesWaiting);
    history.counter(
        "samples_lost", "Samples that could not be stored.", HistoryStatus::samplesLost);
    history.counter("events_stored", "Events that were stored.", HistoryStatus::eventsStored);
    history.counter("events_lost", "Events that could not be stored.", HistoryStatus::eventsLost);
    history.gauge("disk_bytes", "Size of the history's files.", HistoryStatus::bytesOnDisk);
  }

  private static void alarms(Family<AlarmCounts> alarms) {
    alarms.gauge("active", "Alarms that are active.", AlarmCounts::active);
    alarms.gauge(
        "unacknowledged",
        "Alarms that nobody has acknowledged, active or not.",
        AlarmCounts::unacknowledged);
  }

  private static void brokers(Family<BrokerStatus> mqtt) {
    mqtt.gauge(
        "connected",
        "1 while the broker is connected, also while a primary host is awaited.",
        status -> status.state() == State.ONLINE || status.state() == State.WAITING ? 1 : 0);
    mqtt.gauge(
        "online",
        "1 while changes are published to the broker.",
        status -> status.state() == State.ONLINE ? 1 : 0);
    mqtt.gauge("tags", "Tags that are published.", BrokerStatus::tags);
    mqtt.gauge("backlog_changes", "Changes that wait to be sent.", BrokerStatus::backlog);
    mqtt.gauge("backlog_bytes", "Size of the changes that wait.", BrokerStatus::backlogBytes);
    mqtt.counter("connections", "Times that the broker accepted us.", BrokerStatus::connections);
    mqtt.counter("messages_published", "Messages that were sent.", BrokerStatus::published);
    mqtt.counter(
        "messages_refused",
        "Messages that the broker refused, or that were too large for it.",
        BrokerStatus::refused);
    mqtt.counter("changes_lost", "Changes that will never be sent.", BrokerStatus::lost);
    mqtt.counter("commands", "Writes that were asked for.", BrokerStatus::commands);
    mqtt.counter("commands_failed", "Writes that did not end Good.", BrokerStatus::failedCommands);
  }

  private static void redundancy(PairStatus status, List<MetricSnapshot> all) {
    String prefix = "pcdbridge_redundancy_";
    PairReport report = PairReport.of(status);
    var pair = new Family<>(prefix, Map.of(Labels.EMPTY, report), all);
    pair.gauge("active", "1 while this server serves the plant.", it -> it.active() ? 1 : 0);
    pair.gauge("service_level", "The ServiceLevel of OPC UA.", PairReport::serviceLevel);
    pair.gauge(
        "role_change_timestamp_seconds",
        "When the role last changed.",
        any -> seconds(status.since()));
    pair.gauge(
        "partner_present",
        "1 while the partner is known to run.",
        it -> it.partner() == null ? 0 : 1);
    pair.gauge(
        "tags_differ", "1 while the partner has other tags.", any -> status.tagsDiffer() ? 1 : 0);
    pair.gauge(
        "warnings",
        "Faults of the pair, as the status page lists them.",
        it -> it.warnings().size());
    new Family<>(prefix, Map.of(Labels.of("cause", report.cause()), 1), all)
        .gauge("cause", "Always 1; the label says why the server has its role.", one -> one);
    Map<Labels, Boolean> members = new HashMap<>();
    report.etcd().forEach(each -> members.put(Labels.of("endpoint", each.url()), each.healthy()));
    new Family<>(prefix, members, all)
        .gauge("etcd_up", "1 while this member of etcd answers well.", healthy -> healthy ? 1 : 0);
  }

  private static void configuration(Family<ReloadState> config) {
    config.gauge(
        "last_reload_successful",
        "0 while the file on disk is refused.",
        state -> state.error().isEmpty() ? 1 : 0);
    config.gauge(
        "last_reload_success_timestamp_seconds",
        "When the running configuration was loaded.",
        state -> seconds(state.loadedAt()));
    config.gauge(
        "change_waiting",
        "1 while a change waits to be confirmed.",
        state -> state.waiting().isPresent() ? 1 : 0);
    config.gauge(
        "restart_needed",
        "1 while a changed key waits for a restart.",
        state -> state.needRestart().isEmpty() ? 0 : 1);
  }

  private static double seconds(Duration time) {
    return time.toNanos() / 1e9;
  }

  private static double seconds(Instant time) {
    return time.toEpochMilli() / 1e3;
  }

  /** Metrics that share a prefix and their labels. Each is added to {@code all}. */
  private record Family<T>(String prefix, Map<Labels, T> members, List<MetricSnapshot> all) {
    void gauge(String name, String help, ToDoubleFunction<T> value) {
      var gauge = GaugeSnapshot.builder().name(prefix + name).help(help);
      members.forEach(
          (labels, member) ->
              gauge.dataPoint(
                  GaugeDataPointSnapshot.builder()
                      .labels(labels)
                      .value(value.applyAsDouble(member))
                      .build()));
      all.add(gauge.build());
    }

    void counter(String name, String help, ToDoubleFunction<T> value) {
      var counter = CounterSnapshot.builder().name(prefix + name).help(help);
      members.forEach(
          (labels, member) ->
              counter.dataPoint(
                  CounterDataPointSnapshot.builder()
                      .labels(labels)
                      .value(value.applyAsDouble(member))
                      .build()));
      all.add(counter.build());
    }
  }
}
