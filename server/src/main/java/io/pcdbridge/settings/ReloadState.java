package io.pcdbridge.settings;

import java.time.Instant;
import java.util.List;

/**
 * Whether the running configuration matches the files on disk.
 *
 * @param loadedAt when the configuration in use was read
 * @param error why the files as they are now were refused; empty if they were not
 * @param needRestart keys whose new value counts only after a restart
 */
public record ReloadState(Instant loadedAt, String error, List<String> needRestart) {}
