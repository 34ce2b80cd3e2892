package io.pcdbridge.cli;

import static java.util.function.Predicate.not;

import io.pcdbridge.cli.input.ConfigurationFile;
import io.pcdbridge.commissioning.PlanReport;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.host.StartException;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.settings.WebSecurity.PemFiles;
import io.pcdbridge.text.Quantities;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.web.TlsKeys;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Validates a configuration, and shows what serving it would put on the wire. */
@Command(
    name = "check",
    header = "Validate a configuration and show its read plan.",
    description = {
      "Prints each request with the tags that it fetches, at their wire addresses, and the time"
          + " that a scan of all tags takes on each channel. Touches no device."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge check plant.conf",
      "  pcdbridge check plant.conf --interval 250ms --summary"
    })
final class CheckCommand extends Subcommand {
  @Mixin final ConfigurationFile file = new ConfigurationFile();

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description = "How often clients will want every tag; default 1s.")
  Duration interval = Duration.ofSeconds(1);

  @Option(names = "--summary", description = "Leave out the requests and tags.")
  boolean summary;

  @Override
  public void run() {
    if (interval.isZero()) {
      throw wrongCall("--interval must be more than 0");
    }
    Configuration configuration = file.read();
    List<String> warnings = new ArrayList<>(configuration.notes());
    Optional.of(configuration.server().data().remark())
        .filter(not(String::isEmpty))
        .ifPresent(warnings::add);
    if (configuration.web().enabled() && configuration.web().security().tls()) {
      configuration
          .web()
          .security()
          .certificate()
          .flatMap(CheckCommand::objection)
          .ifPresent(warnings::add);
    }
    // Printed without a flush for each line, since there may be a million.
    var report =
        new PlanReport(
            line -> out().print(SafeText.line(line) + System.lineSeparator()), interval, !summary);
    for (Channel channel : configuration.plant().channels()) {
      report.channel(channel).ifPresent(warnings::add);
    }
    configuration.summaries().forEach(summary -> out().println(SafeText.line(summary)));
    out()
        .println(SafeText.line(file.path + " is valid: " + Quantities.size(configuration.plant())));
    warnings.forEach(warning -> err().println("warning: " + SafeText.line(warning)));
  }

  /** Only a warning, since whoever checks may not be allowed to read the server's key. */
  private static Optional<String> objection(PemFiles files) {
    try {
      return TlsKeys.read(files).objectionAt(Instant.now());
    } catch (StartException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }
}
