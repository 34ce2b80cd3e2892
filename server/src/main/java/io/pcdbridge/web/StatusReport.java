package io.pcdbridge.web;

import com.google.gson.JsonObject;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.admin.PairReport;
import io.pcdbridge.web.api.BadTagList;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.WebJson;
import io.pcdbridge.web.status.ChannelReport;
import io.pcdbridge.web.status.RecentStatistics;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code /api/status} says. */
final class StatusReport {
  record Status(
      String version,
      Instant time,
      Instant started,
      String endpoint,
      boolean simulated,
      @Nullable PairReport redundancy,
      Loaded configuration,
      @Nullable Waiting waiting,
      List<String> problems,
      int badTags,
      AlarmCounts alarms,
      HistoryStatus history,
      List<JsonObject> brokers,
      List<ChannelReport> channels,
      List<ClientSession> clients) {}

  record Loaded(Instant loadedAt, String error, List<String> needRestart) {}

  /** Only a summary, since the status is fetched each second. */
  record Waiting(String version, Instant since, String summary, int writableTags) {
    static Waiting of(ReloadState.Waiting change) {
      return new Waiting(
          change.version(),
          change.since(),
          change.differences().summary(),
          change.differences().writableTags().size());
    }
  }

  private final Instant started;
  private final WebSources sources;
  private final boolean simulated;
  private final RecentStatistics history;
  private final BadTagList badTags;

  StatusReport(
      WebSources sources, boolean simulated, RecentStatistics history, BadTagList badTags) {
    this.sources = sources;
    this.simulated = simulated;
    this.history = history;
    this.badTags = badTags;
    // Devices are polled from then on, which can be long before the page is served.
    started = sources.reload().get().loadedAt();
  }

  HttpReply status() {
    PairStatus pair = sources.pair().status();
    ReloadState reload = sources.reload().get();
    List<ChannelReport> channels =
        sources.plant().channels().stream()
            .map(channel -> ChannelReport.of(channel, history))
            .toList();
    return HttpReply.escapedJson(
        new Status(
            WebSources.version(),
            Instant.now(),
            started,
            sources.endpoint(),
            simulated,
            pair.role() == PairRole.SINGLE ? null : PairReport.of(pair),
            new Loaded(reload.loadedAt(), reload.error(), reload.needRestart()),
            reload.waiting().map(Waiting::of).orElse(null),
            sources.allProblems(),
            badTags.count(),
            AlarmCounts.of(sources.alarms()),
            sources.history().get(),
            sources.brokers().all().stream().map(StatusReport::describe).toList(),
            channels,
            sources.clients().get()));
  }

  /** Its state is in small letters, as those of channels and devices are. */
  private static JsonObject describe(BrokerStatus broker) {
    JsonObject fields = WebJson.tree(broker).getAsJsonObject();
    fields.addProperty("state", broker.state().name().toLowerCase(Locale.ROOT));
    return fields;
  }
}
