package io.pcdbridge.runtime;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.history.History;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.HistoryStore;
import io.pcdbridge.history.LockedStore;
import io.pcdbridge.history.RecorderThreads;
import io.pcdbridge.history.postgres.PostgresSource;
import io.pcdbridge.history.postgres.PostgresStore;
import io.pcdbridge.history.sqlite.SqliteSource;
import io.pcdbridge.history.sqlite.SqliteStore;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.HistorySettings;
import io.pcdbridge.settings.RedundancySettings;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Records for as long as the configuration asks for it, and chooses the store. */
public final class HistoryService implements Service {
  private final History history;
  private final LivePlant plant;
  private final Pair pair;

  /** As at the start, since a change needs a restart. */
  private final Optional<RedundancySettings> redundancy;

  private HistorySettings running;
  private @Nullable RecorderThreads recorder;
  private boolean stopping;

  HistoryService(
      History history,
      HistorySettings settings,
      LivePlant plant,
      Pair pair,
      Optional<RedundancySettings> redundancy) {
    this.pair = pair;
    this.redundancy = redundancy;
    this.history = history;
    this.plant = plant;
    running = inPair(settings, redundancy);
    start();
  }

  /** For a command, whether or not a server runs. It changes nothing that is stored. */
  public static HistorySource openForReading(Configuration configuration) {
    HistorySettings settings = inPair(configuration.history(), configuration.redundancy());
    return settings.database().isPresent()
        ? PostgresSource.open(settings)
        : new SqliteSource(settings.directory());
  }

  private static HistorySettings inPair(
      HistorySettings settings, Optional<RedundancySettings> redundancy) {
    return redundancy.map(block -> settings.inPair(block.name())).orElse(settings);
  }

  /** Runs on the recorder's thread, and again for as long as it throws. */
  private static HistoryStore open(HistorySettings settings) {
    return settings.database().isPresent()
        ? new LockedStore(settings.directory(), () -> PostgresStore.open(settings))
        : new SqliteStore(settings);
  }

  @Override
  public synchronized List<String> apply(Configuration configuration) {
    HistorySettings next = inPair(configuration.history(), redundancy);
    // A new data-dir needs a restart, which the OPC UA server says.
    running =
        new HistorySettings(
            next.enabled(),
            running.directory(),
            next.keep(),
            next.maxBytes(),
            recorder == null ? next.database() : running.database());
    if (!next.enabled()) {
      stop();
      return List.of();
    }
    if (recorder != null) {
      recorder.apply(running);
    } else if (!stopping) {
      start();
    }
    return next.database().equals(running.database()) ? List.of() : List.of("history.database");
  }

  /** Before the links close, so that the mark names the stop and not a silent device. */
  @Override
  public synchronized void beforeEngineStops() {
    stopping = true;
    if (recorder != null) {
      recorder.stopTags();
    }
  }

  @Override
  public synchronized void close() {
    stop();
  }

  private void start() {
    var started =
        new RecorderThreads(
            plant, running, HistoryService::open, redundancy.isPresent() ? this::activation : null);
    recorder = started;
    history.turnOn(started.recording());
  }

  private long activation() {
    PairStatus status = pair.status();
    return status.role() == PairRole.ACTIVE ? status.since().toEpochMilli() : 0;
  }

  private void stop() {
    history.turnOff();
    if (recorder != null) {
      recorder.close();
      recorder = null;
    }
  }
}
