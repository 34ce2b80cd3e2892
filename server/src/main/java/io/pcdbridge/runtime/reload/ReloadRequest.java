package io.pcdbridge.runtime.reload;

import io.pcdbridge.host.RequestFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code pcdbridge reload} asks for.
 *
 * @param configuration the file that the command was given, which must be the server's
 * @param confirm the version to apply; null to have the files read and hear what waits
 */
record ReloadRequest(
    @Nullable String user, @Nullable String configuration, @Nullable String confirm) {

  /** Each configuration has its own, since those in one folder share a data directory. */
  static RequestFolder folder(Path dataDir, Path configuration) {
    return new RequestFolder(dataDir.resolve("reload").resolve(configuration.getFileName()));
  }
}
