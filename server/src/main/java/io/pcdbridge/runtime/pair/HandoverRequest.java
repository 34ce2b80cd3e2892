package io.pcdbridge.runtime.pair;

import io.pcdbridge.host.RequestFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What {@code pcdbridge handover} asks for.
 *
 * @param untilEpochMillis the server drops it after this, in case the command was killed
 */
record HandoverRequest(@Nullable String user, long untilEpochMillis) {
  static RequestFolder folder(Path dataDir) {
    return new RequestFolder(dataDir.resolve("redundancy"));
  }
}
