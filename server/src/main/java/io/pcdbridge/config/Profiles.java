package io.pcdbridge.config;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ReadContext;
import io.pcdbridge.config.source.TextFiles;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.text.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The profiles of one configuration. A profile holds, under the name of each protocol that its
 * model speaks, the keys and tags of a device.
 */
public final class Profiles {
  private static final String FOLDER = "profiles/";
  private static final String SUFFIX = ".conf";
  private static final Pattern SHIPPED_NAME = Pattern.compile("[\\w -]+");

  private final ReadContext context;
  private final Map<String, Optional<ConfigSection>> shipped = new HashMap<>();
  private final Map<Path, Optional<ConfigSection>> own = new HashMap<>();

  Profiles(ReadContext context) {
    this.context = context;
  }

  /** The names of the profiles in the jar, sorted. */
  public static List<String> shippedNames() {
    URL folder =
        requireNonNull(Profiles.class.getResource("/" + FOLDER), "the jar lacks its profiles");
    try {
      if (folder.openConnection() instanceof JarURLConnection jar) {
        return names(
            jar.getJarFile().stream()
                .map(JarEntry::getName)
                .filter(entry -> entry.startsWith(FOLDER)));
      }
      try (Stream<Path> files = Files.list(Path.of(folder.toURI()))) {
        return names(files.map(file -> FOLDER + file.getFileName()));
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot list the profiles in " + folder, e);
    }
  }

  /** The block for the protocol in the device's profile; empty if it has none, or on a fault. */
  Optional<ConfigSection> of(ConfigSection device, String protocol) {
    String name = device.text("profile").map(String::strip).orElse(null);
    if (name == null) {
      return Optional.empty();
    }
    Optional<ConfigSection> profile =
        SHIPPED_NAME.matcher(name).matches()
            ? shipped.computeIfAbsent(
                name.toLowerCase(Locale.ROOT), key -> readShipped(key, device))
            : device
                .path("profile")
                .flatMap(
                    file -> own.computeIfAbsent(file.normalize(), key -> readOwn(key, device)));
    return profile.flatMap(
        top -> {
          // Asking for the other blocks reports a key that stands outside all of them.
          List<String> protocols =
              top.keys().stream().filter(key -> top.block(key).isPresent()).toList();
          Optional<ConfigSection> block = top.block(protocol).map(ConfigSection.class::cast);
          if (block.isEmpty()) {
            device.fault(
                "profile",
                "the profile `%s` has no block %s { ... }%s"
                    .formatted(
                        name,
                        protocol,
                        protocols.isEmpty()
                            ? ""
                            : "; it is for " + String.join(" and ", protocols)));
          }
          return block;
        });
  }

  private Optional<ConfigSection> readShipped(String name, Settings device) {
    try (InputStream content = Profiles.class.getResourceAsStream("/" + FOLDER + name + SUFFIX)) {
      if (content == null) {
        device.fault(
            "profile",
            "unknown profile `%s`; %s (a file of your own is named with its extension)"
                .formatted(name, Spelling.advice(name, shippedNames())));
        return Optional.empty();
      }
      return Optional.of(
          context.parse(TextFiles.decode(content.readAllBytes()), Path.of(FOLDER, name + SUFFIX)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<ConfigSection> readOwn(Path file, Settings device) {
    try {
      return Optional.of(context.parse(context.read(file), file));
    } catch (IOException e) {
      device.fault("profile", "cannot read " + file + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  private static List<String> names(Stream<String> entries) {
    return entries
        .filter(entry -> entry.endsWith(SUFFIX))
        .map(entry -> entry.substring(FOLDER.length(), entry.length() - SUFFIX.length()))
        .sorted()
        .toList();
  }
}
