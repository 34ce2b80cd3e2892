package io.pcdbridge.settings;

import java.util.List;

/** Lets a service confirm a change of the configuration that waits. */
public interface ReloadControl {
  /** For a server whose files nobody watches. */
  ReloadControl NONE =
      (version, user, address) ->
          new ReloadOutcome(ReloadOutcome.Result.UP_TO_DATE, "", Differences.NONE, "", List.of());

  /**
   * Applies the waiting change if it is this version, and adds the attempt to the audit log. It
   * blocks until the new configuration runs.
   */
  ReloadOutcome confirm(String version, String user, String address);
}
