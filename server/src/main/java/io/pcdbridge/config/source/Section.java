package io.pcdbridge.config.source;

import io.pcdbridge.core.driver.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A block of a configuration file: settings that may also name files and hold lists of blocks. */
public interface Section extends Settings {
  /** A relative path starts at the file that names it. */
  Optional<Path> path(String key);

  /** What is in the file that the key names, which so becomes a source of the configuration. */
  Optional<byte[]> content(String key);

  /** A nested block; an empty one if the key is absent. */
  Section section(String key);

  List<Section> sections(String key);
}
