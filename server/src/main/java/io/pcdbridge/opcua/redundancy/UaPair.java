package io.pcdbridge.opcua.redundancy;

import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.settings.RedundancySettings;

/** What the OPC UA server needs to know of its pair. */
public record UaPair(Pair pair, RedundancySettings settings) {
  /** Whether clients are turned away at this instant. */
  public boolean refusesClients() {
    return settings.standbyClients() == RedundancySettings.StandbyClients.REFUSE
        && !pair.isActive();
  }
}
