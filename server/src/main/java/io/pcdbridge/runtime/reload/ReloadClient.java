package io.pcdbridge.runtime.reload;

import io.pcdbridge.runtime.reload.ReloadFolder.Request;
import io.pcdbridge.settings.ReloadOutcome;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.UUID;

/** Asks the server that runs a configuration to reload it. */
public final class ReloadClient {
  private static final long POLL_MILLIS = 20;

  private final ReloadFolder folder;
  private final Path configuration;
  private final String user;
  private final Duration patience;

  /** The audit log will name {@code user}. */
  public ReloadClient(Path dataDir, Path configuration, String user, Duration patience) {
    this.folder = ReloadFolder.of(dataDir, configuration);
    this.configuration = configuration;
    this.user = user;
    this.patience = patience;
  }

  public boolean serverRuns() throws IOException {
    try (FileChannel lock = FileChannel.open(folder.lock(), StandardOpenOption.READ)) {
      return lock.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (NoSuchFileException neverRan) {
      return false;
    }
  }

  /** See {@link Reloader#readNow}. */
  public ReloadOutcome readNow() throws IOException {
    return ask(new Request(user, realFile(), null));
  }

  /** See {@link Reloader#confirm}. */
  public ReloadOutcome confirm(String version) throws IOException {
    return ask(new Request(user, realFile(), version));
  }

  /** The server has another working directory, and may not be allowed to follow our links. */
  private String realFile() {
    try {
      return configuration.toRealPath().toString();
    } catch (IOException absent) {
      return configuration.toAbsolutePath().toString();
    }
  }

  private ReloadOutcome ask(Request request) throws IOException {
    Path asked = folder.path().resolve(UUID.randomUUID() + ReloadFolder.REQUEST);
    Path answer = ReloadFolder.answerTo(asked);
    ReloadFolder.write(asked, request);
    try {
      long start = System.nanoTime();
      while (Files.notExists(answer)
          && System.nanoTime() - start < patience.toNanos()
          && serverRuns()) {
        Thread.sleep(POLL_MILLIS);
      }
      if (Files.notExists(answer)) {
        // The server deletes a request before it acts, so only one of us can.
        throw new IOException(
            Files.deleteIfExists(asked)
                ? "the server has not taken the request, and nothing was applied; see its log"
                : "the server took the request, but has not answered; its log says whether it applied the change");
      }
      return ReloadFolder.read(answer, ReloadOutcome.class);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped before the server answered");
    } finally {
      Files.deleteIfExists(asked);
      Files.deleteIfExists(answer);
    }
  }
}
