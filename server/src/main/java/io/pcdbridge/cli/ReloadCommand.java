package io.pcdbridge.cli;

import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.cli.input.Terminal;
import io.pcdbridge.host.DataDirectory;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.runtime.reload.ReloadClient;
import io.pcdbridge.settings.ReloadOutcome;
import io.pcdbridge.settings.ReloadOutcome.Result;
import io.pcdbridge.text.SafeText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IExitCodeGenerator;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Shows and confirms the change that a running server holds back. */
@Command(
    name = "reload",
    header = "Show what has changed in a running server's configuration, and apply it.",
    description = {
      "With `server.reload = confirm`, a change waits for this command. At a terminal it asks"
          + " first. It applies exactly what it has shown, or nothing. You must be allowed to write"
          + " the server's data directory.",
      ""
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  sudo pcdbridge reload",
      "  pcdbridge reload plant.conf --show",
      "  pcdbridge reload plant.conf --apply 5d41402a"
    })
final class ReloadCommand extends Subcommand implements IExitCodeGenerator {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The configuration; default the installed service's, or plant.conf.")
  @Nullable Path named;

  @Option(names = "--show", description = "Show the change that waits, and leave it waiting.")
  boolean show;

  @Option(
      names = "--apply",
      paramLabel = "VERSION",
      description = "Apply this version, which --show or the log has named, and no other.")
  @Nullable String version;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  boolean yes;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "The running server's data directory, if FILE now leads to another.")
  @Nullable Path dataDir;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "How long to wait for the server; default 60s.")
  Duration timeout = Duration.ofSeconds(60);

  private int status = ExitCode.OK;

  @Override
  public void run() {
    if (show && (yes || version != null)) {
      throw wrongCall("--show applies nothing; leave out --apply and --yes");
    }
    Path file = named == null ? ServerFiles.usualConfiguration("reloads", err()) : named;
    if (file.getFileName() == null || Files.isDirectory(file)) {
      throw wrongCall(file + " is a folder; name the configuration");
    }
    DataDirectory data =
        dataDir == null ? ServerFiles.settings(file).data() : DataDirectory.named(dataDir);
    ServerFiles.requireCertain(data, commandLine());
    var server = new ReloadClient(data.path(), file, ServerFiles.user(), timeout);
    try {
      if (!server.serverRuns()) {
        throw new IOException(
            "no server runs %s with the data directory %s; a server takes the files as they are when it starts"
                .formatted(file, data));
      }
      reload(server);
    } catch (AccessDeniedException e) {
      throw new UncheckedIOException(
          "only a user who may write %s can reload, and %s may not; use sudo"
              .formatted(data, System.getProperty("user.name")),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(PrivateFiles.explain(e), e);
    }
  }

  @Override
  public int getExitCode() {
    return status;
  }

  private void reload(ReloadClient server) throws IOException {
    if (version != null) {
      ReloadOutcome outcome = server.confirm(version);
      if (outcome.result() == Result.APPLIED) {
        list(outcome);
      }
      concludeConfirmation(version, outcome);
      return;
    }
    ReloadOutcome shown = server.readNow();
    list(shown);
    if (shown.result() != Result.WAITING) {
      conclude(shown);
    } else if (show) {
      out().println("This change waits. To apply it and no other, use --apply " + shown.version());
    } else if (yes
        || !Terminal.isThere()
        || Terminal.agrees("Apply version " + shown.version() + "?", err())) {
      concludeConfirmation(shown.version(), server.confirm(shown.version()));
    } else {
      fail(ExitCode.SOFTWARE, "nothing was applied, and the change still waits");
    }
  }

  private void concludeConfirmation(String confirmed, ReloadOutcome outcome) {
    if (outcome.result() == Result.UP_TO_DATE) {
      fail(
          ExitCode.SOFTWARE,
          "version " + confirmed + " does not wait; the server runs what the files say now");
    } else {
      conclude(outcome);
    }
  }

  private void conclude(ReloadOutcome outcome) {
    switch (outcome.result()) {
      case UP_TO_DATE -> out().println("No change waits: the server runs what the files say.");
      case APPLIED ->
          out()
              .println(
                  outcome.version().isEmpty()
                      ? "Applied."
                      : "Applied version " + outcome.version() + ".");
      case WAITING ->
          fail(
              ExitCode.SOFTWARE,
              "nothing was applied, because the files have changed since that version; run the command again to see the new one");
      case FAILED -> fail(ExitCode.SOFTWARE, "nothing was applied: " + outcome.error());
      case REFUSED -> {
        outcome.error().lines().forEach(fault -> err().println(SafeText.line(fault)));
        fail(ExitCode.USAGE, "the server refuses the files, and goes on as before");
      }
    }
    if (!outcome.needRestart().isEmpty()) {
      out()
          .println(
              "The change of "
                  + String.join(", ", outcome.needRestart())
                  + " takes effect only after a restart.");
    }
  }

  private void list(ReloadOutcome outcome) {
    outcome.differences().lines().forEach(line -> out().println("  " + SafeText.line(line)));
  }

  private void fail(int exitStatus, String message) {
    status = exitStatus;
    err().println("pcdbridge: " + SafeText.line(message));
  }
}
