package io.pcdbridge.scan;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.plant.Channel;
import java.time.Duration;
import java.util.Optional;

/**
 * A channel's health at one moment.
 *
 * @param link the state of the link that is in use
 * @param lastError empty if there has been none
 * @param load the share of the last few seconds in which the line was busy, from 0 to 1
 * @param busy the time for which it has been busy since the start
 * @param backup empty if the channel has no backup link
 */
public record ChannelStatus(
    Link.State link,
    String lastError,
    double load,
    Duration busy,
    Counters counters,
    Optional<BackupStatus> backup) {

  public boolean isOnBackup() {
    return backup.isPresent() && backup.get().inUse();
  }

  /** Of the links of the channel that has this status. */
  public LinkSettings linkInUse(Channel channel) {
    return isOnBackup() ? channel.link().backup().orElseThrow() : channel.link();
  }
}
