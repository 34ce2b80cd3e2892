package io.pcdbridge.config;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.core.driver.Driver;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the protocols: those that are built in, and the plug-ins. */
public final class Drivers {
  private static final String VARIABLE = "PCDBRIDGE_PLUGINS";

  private static @Nullable List<Driver> installed;

  private Drivers() {}

  /**
   * All drivers, by name. Plug-ins are loaded once, from the directory that {@code
   * PCDBRIDGE_PLUGINS} names, or else from {@code plugins} in the installation.
   *
   * @throws ConfigurationException if a plug-in cannot be used
   */
  public static synchronized List<Driver> load() {
    if (installed == null) {
      String named = Objects.requireNonNullElse(System.getenv(VARIABLE), "");
      installed =
          named.isBlank()
              ? besideInstallation().map(Drivers::load).orElseGet(Drivers::builtIn)
              : load(Path.of(named));
    }
    return installed;
  }

  /** The built-in drivers, and those of the jars in a directory. */
  public static List<Driver> load(Path plugIns) {
    return byName(new PlugIns(builtIn()).addFrom(plugIns).stream());
  }

  private static List<Driver> builtIn() {
    return byName(ServiceLoader.load(Driver.class).stream().map(ServiceLoader.Provider::get));
  }

  private static List<Driver> byName(Stream<Driver> drivers) {
    return drivers.sorted(Comparator.comparing(Driver::name)).toList();
  }

  private static Optional<Path> besideInstallation() {
    CodeSource code = Drivers.class.getProtectionDomain().getCodeSource();
    try {
      Path home = code == null ? null : Path.of(code.getLocation().toURI()).getParent();
      if (home != null && home.endsWith("server/target")) {
        // A checkout, whose build output may be deleted at any time.
        home = home.resolve("../..").normalize();
      }
      return Optional.ofNullable(home).map(path -> path.resolve("plugins")).filter(Files::exists);
    } catch (URISyntaxException | IllegalArgumentException notAFile) {
      return Optional.empty();
    }
  }
}
