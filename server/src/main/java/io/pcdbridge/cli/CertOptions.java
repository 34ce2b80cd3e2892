package io.pcdbridge.cli;

import io.pcdbridge.access.Role;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.opcua.security.TrustStore;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.text.SafeText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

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
      description = "The server's data directory, in place of --config. Default: data.")
  @Nullable Path dataDir;

  ServerSettings settings() {
    if (config != null && dataDir != null) {
      throw wrong("give --config or --data-dir, not both");
    }
    if (config != null) {
      return new ConfigurationReader(Drivers.load()).read(config).server();
    }
    Path directory = dataDir == null ? ServerSettings.defaultDataDir(Path.of("")) : dataDir;
    // A mistyped directory would take the certificate, and the server would never see it.
    if (!Files.isDirectory(directory)) {
      throw wrong(
          "there is no data directory "
              + directory.toAbsolutePath()
              + "; name the server's with --data-dir, or its configuration with --config");
    }
    return new ServerSettings("0.0.0.0", 0, List.of(), directory, false, Role.NONE);
  }

  TrustStore store() {
    return new TrustStore(
        settings().dataDir(),
        warning -> command.commandLine().getErr().println("pcdbridge: " + SafeText.line(warning)));
  }

  void print(String line) {
    command.commandLine().getOut().println(SafeText.line(line));
  }

  ParameterException wrong(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
