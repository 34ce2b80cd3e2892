package io.pcdbridge.scan.engine.health;

import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.line.LinkTurns.Side;

/** What the status, the log and the event listeners are told of a channel's two links. */
final class LinkReports {
  private final String channel;
  private final EventPublisher events;
  private volatile BackupStatus status = new BackupStatus(false, "", 0);
  private boolean backupFaultTold;

  LinkReports(String channel, EventPublisher events) {
    this.channel = channel;
    this.events = events;
  }

  /** From any thread. */
  BackupStatus status() {
    return status;
  }

  /** The fault is empty if the link that was left has none. */
  void changed(KnownLink from, KnownLink to, String fault) {
    boolean onBackup = to.side == Side.BACKUP;
    status = new BackupStatus(onBackup, from.fault(), status.changes() + 1);
    if (onBackup) {
      tellOfBackup(to);
    }
    String why = fault.isEmpty() ? "" : ", since " + from.address() + " has failed: " + fault;
    tell(
        onBackup ? PlantEvent.Kind.ON_BACKUP_LINK : PlantEvent.Kind.ON_FIRST_LINK,
        (onBackup ? "has gone over to its backup link " : "is back on its first link ")
            + to.address()
            + why);
  }

  /** With {@code allSilent}, no station answers on either link. That may be the stations' fault. */
  void unused(KnownLink link, boolean allSilent) {
    String fault =
        link.fault().isEmpty() && allSilent ? "no station answers on it either" : link.fault();
    status = new BackupStatus(status.inUse(), fault, status.changes());
    if (link.side == Side.BACKUP) {
      tellOfBackup(link);
    }
  }

  private void tellOfBackup(KnownLink backup) {
    if (backupFaultTold == backup.fault().isEmpty()) {
      backupFaultTold = !backupFaultTold;
      tell(
          backupFaultTold ? PlantEvent.Kind.BACKUP_LINK_DOWN : PlantEvent.Kind.BACKUP_LINK_UP,
          backupFaultTold
              ? "cannot use its backup link " + backup.address() + ": " + backup.fault()
              : "can use its backup link " + backup.address() + " again");
    }
  }

  private void tell(PlantEvent.Kind kind, String what) {
    events.tell(kind, channel, "Channel " + channel + " " + what);
  }
}
