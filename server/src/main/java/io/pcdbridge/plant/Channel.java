package io.pcdbridge.plant;

import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One wire or one socket, and perhaps a second way to its stations.
 *
 * @param driver the protocol's name
 * @param zone the zone of the clocks that a broadcast sets
 * @param enabled false if it, or each of its devices, is taken out of service. Its link stays
 *     closed
 * @param fingerprint equal for two channels whose keys, but for their devices and recording, are
 *     the same
 */
public record Channel(
    String name,
    String driver,
    LinkSettings link,
    Protocol protocol,
    LineRules rules,
    ZoneId zone,
    List<Device> devices,
    Optional<CaptureSettings> recording,
    boolean enabled,
    String fingerprint) {

  /** Those of its link and of any backup link. */
  public List<LinkAddress> addresses() {
    return Stream.concat(Stream.of(link), link.backup().stream())
        .map(LinkSettings::address)
        .toList();
  }

  /** The same channel with no backup link. */
  public Channel onFirstLink() {
    return on(link.withBackup(Optional.empty()), rules.withBackup(Optional.empty()));
  }

  /** The same channel with its backup as its only link, if it has one. */
  public Optional<Channel> onBackupLink() {
    return link.backup().map(backup -> on(backup, rules.backup().orElseThrow().line()));
  }

  /** The same channel, played at other {@link #addresses}. */
  public Channel simulatedAt(List<LinkAddress> places) {
    return new Channel(
        name,
        driver,
        link.at(places.get(0)).withBackup(link.backup().map(backup -> backup.at(places.get(1)))),
        protocol,
        rules,
        zone,
        devices,
        recording.map(CaptureSettings::simulated),
        enabled,
        fingerprint + places);
  }

  /** The same channel with other devices. */
  public Channel with(List<Device> others) {
    return new Channel(
        name, driver, link, protocol, rules, zone, others, recording, enabled, fingerprint);
  }

  private Channel on(LinkSettings only, LineRules its) {
    return new Channel(
        name, driver, only, protocol, its, zone, devices, recording, enabled, fingerprint);
  }
}
