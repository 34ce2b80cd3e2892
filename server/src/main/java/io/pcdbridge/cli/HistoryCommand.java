package io.pcdbridge.cli;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistorySource;
import io.pcdbridge.history.export.AggregateChoice;
import io.pcdbridge.history.export.HistoryCsv;
import io.pcdbridge.history.export.TagChoice;
import io.pcdbridge.history.export.TimeArgument;
import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.Intervals;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.history.query.TimeDomain;
import io.pcdbridge.host.DataDirectory;
import io.pcdbridge.runtime.HistoryService;
import io.pcdbridge.settings.HistorySettings;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "history",
    header = "Print recorded values or events as CSV.",
    description = "It reads the store itself, whether or not the server runs.",
    customSynopsis = "pcdbridge history [FILE] (TAG... | --events) [OPTIONS]",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge history plant.conf boiler.Supply --from 2h",
      "  pcdbridge history plant.conf \"boiler.*\" --from yesterday --to today",
      "  pcdbridge history plant.conf boiler.Supply --from 2026-03-01 --to 2026-04-01",
      "      --aggregate TimeAverage2,Minimum2,Maximum2 --interval 1h > march.csv",
      "  pcdbridge history plant.conf --events --from \"yesterday 18:00\""
    })
final class HistoryCommand extends Subcommand {
  @Parameters(
      paramLabel = "[FILE] TAG",
      description = {
        "The configuration; by default that of the installed service.",
        "Then tags, as DEVICE.TAG. A * stands for any text."
      })
  List<String> words = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "As in 2h (ago), today, \"yesterday 18:00\", 2026-03-02 or \"2026-03-02 07:15\". Default: 24h.")
  String from = "24h";

  @Option(names = "--to", paramLabel = "TIME", description = "Not included. Default: now.")
  String to = "now";

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "Of all times, as in Europe/Zurich or UTC. Default: this machine's.")
  @Nullable String zone;

  @Option(names = "--bounds", description = "Add the samples just before and after the range.")
  boolean bounds;

  @Option(
      names = "--aggregate",
      paramLabel = "NAME",
      split = ",",
      completionCandidates = AggregateNames.class,
      description = "Print these in place of samples: ${COMPLETION-CANDIDATES}.")
  List<String> aggregates = new ArrayList<>();

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description = "One aggregate for each, as in 15m. Default: one for the whole range.")
  @Nullable String interval;

  @Option(names = "--events", description = "Print events and alarms in place of tags.")
  boolean events;

  static final class AggregateNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return AggregateChoice.names().iterator();
    }
  }

  @Override
  public void run() {
    List<String> tags = startsWithFile() ? words.subList(1, words.size()) : words;
    requireFittingOptions(tags);
    ZoneId zoneId =
        orWrongCall(
            () -> zone == null ? ZoneId.systemDefault() : TimeArgument.zone("--zone", zone));
    Intervals range = orWrongCall(() -> range(ZonedDateTime.now(zoneId)));
    List<Aggregate> chosen = orWrongCall(() -> AggregateChoice.named(aggregates));

    Configuration configuration = new ConfigurationReader(Drivers.load()).read(file());
    try (HistorySource source = open(configuration)) {
      var csv = new HistoryCsv(source, out(), zoneId);
      TimeDomain domain = TimeDomain.between(range.start(), range.end(), 0);
      if (events) {
        csv.events(domain);
        return;
      }
      List<Series> series =
          orWrongCall(() -> new TagChoice(configuration.plant(), source).named(tags));
      if (!chosen.isEmpty()) {
        csv.aggregates(series, orWrongCall(() -> AggregateChoice.fitting(series, chosen)), range);
      } else if (csv.samples(series, domain, bounds) == 0) {
        err()
            .printf(
                "pcdbridge: no sample from %s to %s%s%n",
                csv.time(range.start()),
                csv.time(range.end()),
                bounds ? "" : ". Only changes are stored; --bounds adds the value from before");
      }
    } catch (HistoryException e) {
      throw new UncheckedIOException(
          "cannot read the history: " + e.getMessage(), new IOException(e));
    }
  }

  /** A tag has a dot in it too, so a file is known by being there, or by its name. */
  private boolean startsWithFile() {
    if (words.isEmpty()) {
      return false;
    }
    String first = words.get(0);
    return first.endsWith(".conf") || new File(first).isFile();
  }

  private Path file() {
    if (startsWithFile()) {
      return Path.of(words.get(0));
    }
    return ServerFiles.installedConfiguration()
        .orElseThrow(
            () ->
                wrongCall(
                    "name the configuration FILE first"
                        + (words.isEmpty() ? "" : "; there is no file `" + words.get(0) + "`")));
  }

  private void requireFittingOptions(List<String> tags) {
    if (events && (!tags.isEmpty() || bounds || !aggregates.isEmpty())) {
      throw wrongCall("--events does not go with tags, --bounds or --aggregate");
    }
    if (!events && tags.isEmpty()) {
      throw wrongCall("name a tag, or \"*\" for all that are recorded, or give --events");
    }
    if (interval != null && aggregates.isEmpty()) {
      throw wrongCall("--interval needs --aggregate, such as --aggregate TimeAverage2");
    }
    if (bounds && !aggregates.isEmpty()) {
      throw wrongCall("--bounds does not go with --aggregate");
    }
  }

  private Intervals range(ZonedDateTime now) {
    Instant start = TimeArgument.moment("--from", from, now);
    Instant end = TimeArgument.moment("--to", to, now);
    if (start.toEpochMilli() >= end.toEpochMilli()) {
      throw new IllegalArgumentException(
          "--from (%s) must be before --to (%s)".formatted(from, to));
    }
    long step = interval == null ? 0 : TimeArgument.length("--interval", interval).toMillis();
    return new Intervals(start.toEpochMilli(), end.toEpochMilli(), (double) step);
  }

  private HistorySource open(Configuration configuration) {
    HistorySettings settings = configuration.history();
    if (settings.database().isEmpty()) {
      DataDirectory data = configuration.server().data();
      ServerFiles.requireCertain(data, requireNonNull(spec).commandLine());
      if (!settings.enabled() && Files.notExists(settings.directory())) {
        throw wrongCall("this configuration records nothing; give a tag the key `history = true`");
      }
      ServerFiles.requireExisting(data, requireNonNull(spec).commandLine());
    }
    return HistoryService.openForReading(configuration);
  }

  private <T> T orWrongCall(Supplier<T> argument) {
    try {
      return argument.get();
    } catch (IllegalArgumentException e) {
      throw wrongCall(String.valueOf(e.getMessage()));
    }
  }
}
