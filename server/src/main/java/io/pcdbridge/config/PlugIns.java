package io.pcdbridge.config;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.Fault;
import io.pcdbridge.core.driver.Driver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Loads drivers from jars. Each jar has a class loader of its own, so that none sees another. */
final class PlugIns {
  private static final String SERVICE = "META-INF/services/" + Driver.class.getName();
  private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w.-]{0,39}");

  private final List<Driver> drivers;
  private final Map<String, String> owners = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final List<Fault> faults = new ArrayList<>();

  PlugIns(List<Driver> builtIn) {
    drivers = new ArrayList<>(builtIn);
    builtIn.forEach(driver -> owners.put(driver.name(), "a built-in driver"));
  }

  /** All drivers so far. Throws a {@link ConfigurationException} with every jar's fault. */
  List<Driver> addFrom(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      files.filter(PlugIns::isJar).sorted().forEach(this::add);
    } catch (IOException | UncheckedIOException e) {
      fault(
          directory,
          "cannot list the plug-in directory; check that it exists and may be read, or correct"
              + " PCDBRIDGE_PLUGINS");
    }
    if (!faults.isEmpty()) {
      throw new ConfigurationException(faults, Set.of());
    }
    return drivers;
  }

  /** Hidden files are what editors and other systems leave behind. */
  private static boolean isJar(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar") && !name.startsWith(".");
  }

  private void add(Path jar) {
    try {
      List<Driver> found = hasServiceFile(jar) ? driversOf(jar) : List.of();
      if (found.isEmpty()) {
        fault(jar, "this plug-in has no driver of its own; name its class in " + SERVICE);
      }
      found.forEach(driver -> add(driver, jar));
    } catch (IOException e) {
      fault(
          jar,
          "this plug-in is no readable jar (" + e.getMessage() + "); copy it again, or remove it");
    } catch (UnsupportedClassVersionError e) {
      fault(jar, "this plug-in needs a later Java; compile it with --release 17");
    } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
      fault(
          jar,
          "this plug-in cannot be loaded (%s); build it for this release, with its libraries inside, or remove it"
              .formatted(e.getCause() == null ? e.getMessage() : e.getCause()));
    }
  }

  private void add(Driver driver, Path jar) {
    String name = driver.name();
    if (!NAME.matcher(name).matches()) {
      fault(jar, "`" + name + "` cannot name a protocol; use up to 40 letters, digits and hyphens");
      return;
    }
    String owner = owners.putIfAbsent(name, String.valueOf(jar.getFileName()));
    if (owner == null) {
      drivers.add(driver);
    } else {
      fault(
          jar, "the protocol name `" + name + "` is taken by " + owner + "; remove or rename one");
    }
  }

  private static boolean hasServiceFile(Path jar) throws IOException {
    try (var file = new JarFile(jar.toFile())) {
      return file.getEntry(SERVICE) != null;
    }
  }

  /** The loader is never closed: its classes are in use until the process ends. */
  private static List<Driver> driversOf(Path jar) throws IOException {
    var loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, Driver.class.getClassLoader());
    return ServiceLoader.load(Driver.class, loader).stream()
        .filter(provider -> loader.equals(provider.type().getClassLoader()))
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  private void fault(Path file, String message) {
    faults.add(new Fault(file, 0, message));
  }
}
