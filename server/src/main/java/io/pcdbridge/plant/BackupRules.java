package io.pcdbridge.plant;

import java.time.Duration;
import java.util.Optional;

/**
 * How a channel uses its backup link.
 *
 * @param line takes the place of the first link's rules
 * @param failbackAfter how long the first link must be sound before it is used again; empty if the
 *     channel stays on the backup for as long as that works
 * @param testInterval how often the backup is tested while it is not used; empty for never
 */
public record BackupRules(
    LineRules line, Optional<Duration> failbackAfter, Optional<Duration> testInterval) {}
