package io.pcdbridge.cli;

import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.host.DataDirectory;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.runtime.pair.HandoverClient;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Asks the active server of a pair to stand by. */
@Command(
    name = "handover",
    header = "Make the partner of this machine's server the active one.",
    description = {
      "Run it beside the active server of a pair. It is refused, and nothing changes, unless the"
          + " partner is ready. You must be allowed to write the server's data directory.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {"  sudo pcdbridge handover", "  pcdbridge handover plant.conf"})
final class HandoverCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The configuration; default the installed service's, or plant.conf.")
  @Nullable Path named;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The running server's data directory, in place of FILE.")
  @Nullable Path dataDir;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait for the server; default 60s.")
  Duration timeout = Duration.ofSeconds(60);

  @Override
  public void run() {
    DataDirectory data =
        dataDir == null ? ServerFiles.settings(file()).data() : DataDirectory.named(dataDir);
    ServerFiles.requireCertain(data, commandLine());
    var server = new HandoverClient(data.path());
    try {
      if (!server.serverRuns()) {
        throw new IOException(
            "no server with a `redundancy` block runs with the data directory " + data);
      }
      HandoverOutcome outcome = server.ask(ServerFiles.user(), timeout);
      if (!outcome.done()) {
        throw new IOException(SafeText.line(outcome.message()));
      }
      out().println("The partner is active.");
    } catch (AccessDeniedException e) {
      throw new UncheckedIOException(
          "only a user who may write %s can hand over, and %s may not; use sudo"
              .formatted(data, System.getProperty("user.name")),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(PrivateFiles.explain(e), e);
    }
  }

  private Path file() {
    return named != null ? named : ServerFiles.usualConfiguration("asks the server of", err());
  }
}
