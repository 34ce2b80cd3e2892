package io.pcdbridge.scan;

/**
 * Which of a channel's two links is in use, and what is known of the other.
 *
 * @param unusedFault what is wrong with the link that is not in use; empty if nothing is known to
 *     be
 * @param changes how often the channel has gone from one link to the other
 */
public record BackupStatus(boolean inUse, String unusedFault, long changes) {}
