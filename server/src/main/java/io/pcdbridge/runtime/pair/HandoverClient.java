package io.pcdbridge.runtime.pair;

import io.pcdbridge.host.RequestFolder;
import io.pcdbridge.redundancy.HandoverOutcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Asks the server that has a data directory to hand over to its partner. */
public final class HandoverClient {
  private final RequestFolder folder;

  public HandoverClient(Path dataDir) {
    folder = HandoverRequest.folder(dataDir);
  }

  /** Whether a server of a pair runs there. */
  public boolean serverRuns() throws IOException {
    return folder.serverRuns();
  }

  /** The audit log will name {@code user}. */
  public HandoverOutcome ask(String user, Duration patience) throws IOException {
    var request = new HandoverRequest(user, System.currentTimeMillis() + patience.toMillis());
    return folder.ask(request, HandoverOutcome.class, patience, "handed over");
  }
}
