package io.pcdbridge.web;

import io.pcdbridge.access.ClientSession;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.status.ChannelReport;
import io.pcdbridge.web.status.RecentStatistics;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code /api/status} says. */
final class StatusReport {
  record Status(
      String version,
      Instant time,
      Instant started,
      String endpoint,
      boolean simulated,
      Loaded configuration,
      @Nullable Waiting waiting,
      List<String> problems,
      HistoryStatus history,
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

  private final Instant started = Instant.now();
  private final WebSources sources;
  private final boolean simulated;
  private final RecentStatistics history;

  StatusReport(WebSources sources, boolean simulated, RecentStatistics history) {
    this.sources = sources;
    this.simulated = simulated;
    this.history = history;
  }

  HttpReply status() {
    ReloadState reload = sources.reload().get();
    List<ChannelReport> channels =
        sources.plant().channels().stream()
            .map(channel -> ChannelReport.of(channel, history))
            .toList();
    return HttpReply.json(
        new Status(
            WebSources.version(),
            Instant.now(),
            started,
            sources.endpoint(),
            simulated,
            new Loaded(reload.loadedAt(), reload.error(), reload.needRestart()),
            reload.waiting().map(Waiting::of).orElse(null),
            sources.allProblems(),
            sources.history().get(),
            channels,
            sources.clients().get()));
  }
}
