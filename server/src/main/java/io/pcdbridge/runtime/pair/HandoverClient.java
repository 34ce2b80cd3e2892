package io.pcdbridge.runtime.pair;

import io.pcdbridge.redundancy.HandoverOutcome;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;

/** Asks the server that has a data directory to hand over to its partner. */
public final class HandoverClient {
  private static final long POLL_MILLIS = 20;

  private final PairFolder folder;

  public HandoverClient(Path dataDir) {
    folder = PairFolder.in(dataDir);
  }

  /** Whether a server of a pair runs there. */
  public boolean serverRuns() throws IOException {
    try (FileChannel lock = FileChannel.open(folder.lock(), StandardOpenOption.READ)) {
      return lock.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (OverlappingFileLockException inThisProcess) {
      return true;
    } catch (NoSuchFileException neverRan) {
      return false;
    }
  }

  /** The audit log will name {@code user}. */
  public HandoverOutcome ask(String user, Duration patience) throws IOException {
    Path asked = folder.path().resolve(UUID.randomUUID() + PairFolder.REQUEST);
    Path answer = PairFolder.answerTo(asked);
    PairFolder.write(
        asked, new PairFolder.Request(user, System.currentTimeMillis() + patience.toMillis()));
    try {
      long start = System.nanoTime();
      while (Files.notExists(answer)
          && System.nanoTime() - start < patience.toNanos()
          && serverRuns()) {
        Thread.sleep(POLL_MILLIS);
      }
      Optional<HandoverOutcome> outcome = PairFolder.read(answer, HandoverOutcome.class);
      if (outcome.isEmpty()) {
        throw new IOException(
            Files.deleteIfExists(asked)
                ? "the server has not taken the request, and nothing has changed; see its log"
                : "the server took the request, but has not answered; its log says whether it has handed over");
      }
      return outcome.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped before the server answered");
    } finally {
      Files.deleteIfExists(asked);
      Files.deleteIfExists(answer);
    }
  }
}
