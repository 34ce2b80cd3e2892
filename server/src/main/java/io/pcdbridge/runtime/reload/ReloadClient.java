package io.pcdbridge.runtime.reload;

import io.pcdbridge.host.RequestFolder;
import io.pcdbridge.settings.ReloadOutcome;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Asks the server that runs a configuration to reload it. */
public final class ReloadClient {
  private final RequestFolder folder;
  private final Path configuration;
  private final String user;
  private final Duration patience;

  /** The audit log will name {@code user}. */
  public ReloadClient(Path dataDir, Path configuration, String user, Duration patience) {
    this.folder = ReloadRequest.folder(dataDir, configuration);
    this.configuration = configuration;
    this.user = user;
    this.patience = patience;
  }

  public boolean serverRuns() throws IOException {
    return folder.serverRuns();
  }

  /** See {@link Reloader#readNow}. */
  public ReloadOutcome readNow() throws IOException {
    return ask(new ReloadRequest(user, realFile(), null));
  }

  /** See {@link Reloader#confirm}. */
  public ReloadOutcome confirm(String version) throws IOException {
    return ask(new ReloadRequest(user, realFile(), version));
  }

  /** The server has another working directory, and may not be allowed to follow our links. */
  private String realFile() {
    try {
      return configuration.toRealPath().toString();
    } catch (IOException absent) {
      return configuration.toAbsolutePath().toString();
    }
  }

  private ReloadOutcome ask(ReloadRequest request) throws IOException {
    return folder.ask(request, ReloadOutcome.class, patience, "applied");
  }
}
