package io.pcdbridge.cli.input;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.host.DataDirectory;
import io.pcdbridge.host.InstalledService;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.text.SafeText;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** How a command that works beside a server finds that server's files. */
public final class ServerFiles {
  private static final Logger LOG = LoggerFactory.getLogger(ServerFiles.class);

  private ServerFiles() {}

  /** For a server that starts, and that may make its data directory. */
  public static void log(DataDirectory data) {
    LOG.info("{} data directory {}", data.exists() ? "using the" : "making the", data);
    if (!data.remark().isEmpty()) {
      LOG.warn("{}", data.remark());
    }
  }

  /** The configuration of the installed service, if there is one. */
  public static Optional<Path> installedConfiguration() {
    return InstalledService.find()
        .map(InstalledService::configuration)
        .filter(file -> !Files.notExists(file));
  }

  /** The {@code server} block, which a fault in a tag list must not put out of reach. */
  public static ServerSettings settings(Path configuration) {
    return new ConfigurationReader(List.of()).readWithoutPlant(configuration).server();
  }

  /** Refuses to guess between two data directories, and tells of one that is passed over. */
  public static void requireCertain(DataDirectory data, CommandLine command) {
    if (data.source() == DataDirectory.Source.AMBIGUOUS) {
      throw new ParameterException(command, data.remark());
    }
    if (!data.remark().isEmpty()) {
      command.getErr().println("pcdbridge: " + SafeText.line(data.remark()));
    }
  }

  /** What a command put into a new directory, a server that uses another would never see. */
  public static void requireExisting(DataDirectory data, CommandLine command) {
    if (!data.exists()) {
      throw new ParameterException(command, absent(data));
    }
  }

  /** For the audit log. Behind sudo, the person matters more than the account. */
  public static String user() {
    String account = System.getProperty("user.name");
    String person = System.getenv("SUDO_USER");
    return person == null || person.equals(account) ? account : person + " (as " + account + ")";
  }

  public static String absent(DataDirectory data) {
    return "there is no data directory %s; the server makes it at its first start. If it has one elsewhere, name that in `server.data-dir`"
        .formatted(data);
  }

  /**
   * The installed service's configuration, or else plant.conf. If both are there, it says which.
   *
   * @param does what the command does with the file, as in "reloads"
   */
  public static Path usualConfiguration(String does, PrintWriter err) {
    Path here = Path.of("plant.conf");
    Optional<Path> installed = installedConfiguration();
    if (installed.isPresent()
        && Files.exists(here)
        && !InstalledService.isSame(here, installed.get())) {
      err.println(
          "pcdbridge: this %s %s; for the file in this folder, add %s"
              .formatted(does, installed.get(), here));
    }
    return installed.orElse(here);
  }
}
