package io.pcdbridge.runtime.pair;

import io.netty.util.concurrent.DefaultThreadFactory;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.host.RequestFolder;
import io.pcdbridge.host.StartException;
import io.pcdbridge.redundancy.HandoverOutcome;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the data directory for one server of a pair, and answers {@code pcdbridge handover}. */
public final class HandoverRequests implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HandoverRequests.class);
  private static final long POLL_MILLIS = 200;

  private final RequestFolder folder;
  private final FileChannel lock;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("handover", true));
  private boolean failing;

  private HandoverRequests(RequestFolder folder, FileChannel lock) {
    this.folder = folder;
    this.lock = lock;
  }

  /** Throws a {@link StartException} if the partner has this directory. */
  public static HandoverRequests open(Path dataDir) {
    RequestFolder folder = HandoverRequest.folder(dataDir);
    try {
      PrivateFiles.createDirectory(folder.path());
      FileChannel lock = PrivateFiles.openToAppend(folder.lock());
      if (!take(lock)) {
        lock.close();
        throw new StartException(
            "another server runs with the data directory %s. The two of a pair need their own certificates, alarms and buffers, so give each its own `server.data-dir`"
                .formatted(dataDir),
            new IOException(folder.lock() + " is locked"));
      }
      return new HandoverRequests(folder, lock);
    } catch (IOException e) {
      throw StartException.ofDataFile(e);
    }
  }

  /** From now on, each request goes to this function with the name of its user. */
  public void answerWith(Function<String, HandoverOutcome> handOver) {
    thread.scheduleWithFixedDelay(
        Unfailing.task("a handover", () -> answerAll(handOver)),
        0,
        POLL_MILLIS,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    thread.shutdown();
    try {
      lock.close();
    } catch (IOException e) {
      LOG.debug("the lock on the data directory was not released", e);
    }
  }

  private static boolean take(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException inThisProcess) {
      return false;
    }
  }

  private void answerAll(Function<String, HandoverOutcome> handOver) {
    try {
      for (Path file : folder.list(RequestFolder.REQUEST)) {
        HandoverRequest request = readIfUsable(file);
        // Whoever deletes a request has it: we, or a command that gives up.
        if (Files.deleteIfExists(file)
            && request != null
            && System.currentTimeMillis() <= request.untilEpochMillis()) {
          String user = Objects.requireNonNullElse(request.user(), "");
          RequestFolder.write(RequestFolder.answerTo(file), handOver.apply(user));
        }
      }
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        LOG.warn("`pcdbridge handover` cannot reach this server: {}", PrivateFiles.explain(e));
      }
      failing = true;
    }
  }

  private static @Nullable HandoverRequest readIfUsable(Path file) {
    try {
      return RequestFolder.read(file, HandoverRequest.class);
    } catch (NoSuchFileException withdrawn) {
      return null;
    } catch (IOException e) {
      LOG.warn("a request to hand over is ignored: {}", PrivateFiles.explain(e));
      return null;
    }
  }
}
