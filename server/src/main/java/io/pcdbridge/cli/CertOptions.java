package io.pcdbridge.cli;

import io.pcdbridge.access.Role;
import io.pcdbridge.cli.input.ServerFiles;
import io.pcdbridge.host.DataDirectory;
import io.pcdbridge.host.InstalledService;
import io.pcdbridge.opcua.security.TrustStore;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.text.SafeText;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The options by which each {@code cert} command finds the server's certificates. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CertOptions {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The server's configuration.")
  @Nullable Path config;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description =
          "The server's data directory, in place of --config. With neither: a server's data in this folder, else the installed service's.")
  @Nullable Path dataDir;

  private @Nullable ServerSettings found;

  /** What to type in place of a call that names its configuration or data directory wrongly. */
  static Optional<String> advice(ParameterException wrong, List<String> arguments) {
    CommandSpec called = wrong.getCommandLine().getCommandSpec();
    if (!(wrong instanceof UnmatchedArgumentException unmatched)
        || !called.qualifiedName().matches("\\S+ cert\\b.*")) {
      return Optional.empty();
    }
    // In `cert trust plant.conf 3fa85f64`, it is the thumbprint that is left over.
    boolean hasOption = arguments.contains("-c") || arguments.contains("--config");
    return (hasOption ? unmatched.getUnmatched() : arguments)
        .stream()
            .filter(CertOptions::isConfiguration)
            .findFirst()
            .map(file -> misplaced("the configuration", "-c " + file))
            .or(
                () ->
                    unmatched.getUnmatched().stream()
                        .filter(name -> new File(name).isDirectory())
                        .findFirst()
                        .map(name -> misplaced("the data directory", "--data-dir " + name)));
  }

  /** Refuses the configuration where a certificate or a revocation list belongs. */
  void checkNotConfiguration(String argument, String wanted) {
    if (config == null && dataDir == null && isConfiguration(argument)) {
      throw wrong("name " + wanted + " first, and then the configuration, as -c " + argument);
    }
  }

  private static boolean isConfiguration(String argument) {
    return argument.matches("(?i)[^-].*\\.(conf|json|hocon)");
  }

  private static String misplaced(String what, String option) {
    return what + " is named by an option, after the action; end the command with " + option;
  }

  /** The settings of the server that is meant. Its data directory may not exist yet. */
  ServerSettings settings() {
    if (found == null) {
      found = find();
      ServerFiles.requireCertain(found.data(), command.commandLine());
    }
    return found;
  }

  private ServerSettings find() {
    if (config != null && dataDir != null) {
      throw wrong("give --config or --data-dir, not both");
    }
    if (config != null) {
      return ServerFiles.settings(config);
    }
    if (dataDir != null) {
      return withoutConfiguration(dataDir);
    }
    DataDirectory here = DataDirectory.of(Path.of(""));
    Optional<Path> installed = ServerFiles.installedConfiguration();
    if (here.source() == DataDirectory.Source.ENVIRONMENT || installed.isEmpty()) {
      ServerFiles.requireCertain(here, command.commandLine());
      return withoutConfiguration(here.path());
    }
    if (!here.isOurs()
        || InstalledService.isSame(Path.of(""), installed.get().resolveSibling("."))) {
      return ServerFiles.settings(installed.get());
    }
    warn("this works on %s; for the installed service, add -c %s".formatted(here, installed.get()));
    return withoutConfiguration(here.path());
  }

  private ServerSettings withoutConfiguration(Path directory) {
    // A mistyped directory would take the certificate, and the server would never see it.
    if (!Files.isDirectory(directory)) {
      throw wrong(
          "there is no data directory "
              + directory.toAbsolutePath()
              + "; name the server's with --data-dir, or its configuration with --config");
    }
    return new ServerSettings("0.0.0.0", 0, List.of(), directory, false, Role.NONE);
  }

  /** The same, of a server whose data directory is there. */
  ServerSettings settingsOfStartedServer() {
    ServerFiles.requireExisting(settings().data(), command.commandLine());
    return settings();
  }

  TrustStore store() {
    return new TrustStore(settings().dataDir(), this::warn);
  }

  /** Clients may be trusted before the first start, where there is no doubt of the place. */
  void requirePlaceToTrust() {
    DataDirectory data = settings().data();
    if (!data.isBeyondDoubt()) {
      ServerFiles.requireExisting(data, command.commandLine());
    } else if (!data.exists()) {
      warn("making the data directory " + data);
    }
  }

  void warn(String warning) {
    command.commandLine().getErr().println("pcdbridge: " + SafeText.line(warning));
  }

  void print(String line) {
    command.commandLine().getOut().println(SafeText.line(line));
  }

  ParameterException wrong(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
