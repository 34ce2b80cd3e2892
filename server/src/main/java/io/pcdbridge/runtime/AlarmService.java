package io.pcdbridge.runtime;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.alarm.AlarmFile;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.history.History;
import io.pcdbridge.host.Problems;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.redundancy.PairStatus;
import io.pcdbridge.scan.LivePlant;
import java.nio.file.Path;

/** The alarms as one of the server's services. They follow reloads of the plant by themselves. */
record AlarmService(Alarms alarms) implements Service {
  static AlarmService start(
      Configuration configuration,
      LivePlant plant,
      History history,
      AuditLog auditLog,
      Problems problems,
      Pair pair) {
    // A simulation shares the data directory, and must not acknowledge or clear real alarms.
    String name = configuration.web().simulated() ? "alarms.jsonl.simulated" : "alarms.jsonl";
    Path file = configuration.server().dataDir().resolve(name);
    Alarms alarms =
        Alarms.start(plant, history, auditLog, new AlarmFile(file, problems), pair::isActive);
    pair.listen(status -> follow(status, alarms));
    return new AlarmService(alarms);
  }

  private static void follow(PairStatus status, Alarms alarms) {
    if (status.role() == PairRole.ACTIVE) {
      alarms.resume();
    } else if (status.partner().filter(PairStatus.Partner::active).isPresent()) {
      alarms.leaveToPartner();
    } else {
      alarms.standBy();
    }
  }

  @Override
  public void beforeEngineStops() {
    alarms.stopWatching();
  }

  @Override
  public void close() {
    alarms.close();
  }
}
