package io.pcdbridge.runtime.reload;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.host.InstalledService;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.host.RequestFolder;
import io.pcdbridge.settings.Differences;
import io.pcdbridge.settings.ReloadControl;
import io.pcdbridge.settings.ReloadMode;
import io.pcdbridge.settings.ReloadOutcome;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.text.Quantities;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The server's side of {@code pcdbridge reload}. It stands between the {@link Reloader} and its
 * target, where it sees what is applied.
 */
final class ReloadRequests implements Reloader.Target, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReloadRequests.class);
  private static final String SHELL = "shell";

  private final Path configurationFile;
  private final RequestFolder folder;
  private final Reloader.Target target;
  private Configuration running;
  private @Nullable FileChannel lock;
  private boolean closed;
  private boolean started;
  private boolean warned;

  ReloadRequests(Path configurationFile, Configuration running, Reloader.Target target) {
    this.configurationFile = configurationFile.toAbsolutePath();
    this.folder = ReloadRequest.folder(running.server().dataDir(), configurationFile);
    this.running = running;
    this.target = target;
  }

  /** Answers the commands that wait. */
  void serve(Reloader reloader) {
    try {
      if (holdsLock()) {
        for (Path file : folder.list(RequestFolder.REQUEST)) {
          answer(file, reloader);
        }
      }
    } catch (IOException e) {
      // The folder may have been cleared away; it is then made anew.
      releaseLock();
      warnOnce(PrivateFiles.explain(e));
    }
  }

  @Override
  public List<String> apply(Configuration configuration) {
    List<String> needRestart = target.apply(configuration);
    remember(configuration);
    return needRestart;
  }

  @Override
  public void audit(String user, String address, AuditLog.Event event) {
    target.audit(user, address, event);
  }

  @Override
  public void confirmThrough(ReloadControl control) {
    target.confirmThrough(control);
  }

  @Override
  public void report(ReloadState state) {
    target.report(state);
  }

  @Override
  public synchronized void close() {
    closed = true;
    releaseLock();
  }

  private void answer(Path file, Reloader reloader) throws IOException {
    ReloadRequest request;
    try {
      request = RequestFolder.read(file, ReloadRequest.class);
      Files.delete(file);
    } catch (NoSuchFileException withdrawn) {
      return;
    } catch (IOException e) {
      LOG.warn("a request to reload is ignored: {}", PrivateFiles.explain(e));
      Files.deleteIfExists(file);
      return;
    }
    RequestFolder.write(RequestFolder.answerTo(file), outcome(request, reloader));
  }

  private ReloadOutcome outcome(ReloadRequest request, Reloader reloader) {
    String named = Objects.requireNonNullElse(request.configuration(), "");
    if (!runs(named)) {
      String why = "the server runs " + configurationFile.normalize() + ", not " + named;
      return new ReloadOutcome(ReloadOutcome.Result.FAILED, "", Differences.NONE, why, List.of());
    }
    var who = new Requester(Objects.requireNonNullElse(request.user(), ""), SHELL);
    String version = request.confirm();
    return version == null ? reloader.readNow(who) : reloader.confirm(version, who);
  }

  /** A copy in another folder has the same name, and may name the same data directory. */
  private boolean runs(String named) {
    try {
      return InstalledService.isSame(Path.of(named), configurationFile);
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private synchronized boolean holdsLock() throws IOException {
    if (lock != null || closed) {
      return !closed;
    }
    PrivateFiles.createDirectory(Objects.requireNonNull(folder.path().getParent()));
    PrivateFiles.createDirectory(folder.path());
    lock = PrivateFiles.openToAppend(folder.lock());
    try {
      if (lock.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
    } catch (OverlappingFileLockException e) {
      throw new IOException("another server holds " + folder.lock(), e);
    }
    if (!started) {
      started = true;
      warnOfUnconfirmedChanges();
      for (Path unread : folder.list(RequestFolder.ANSWER)) {
        Files.deleteIfExists(unread);
      }
    }
    remember(running);
    return true;
  }

  /** A start takes the files as they are. That must not move a writable tag in silence. */
  private void warnOfUnconfirmedChanges() {
    try {
      var changed = LastRun.read(lastRun()).changesIn(running.plant());
      if (!changed.isEmpty()) {
        String what = Quantities.count(changed.size(), "writable tag") + " changed";
        List<String> lines = new Differences(List.of(), List.of(), changed).writableTagLines();
        LOG.warn("this start has taken the files as they are: {} since the last run", what);
        lines.forEach(line -> LOG.warn("not confirmed: {}", line));
        String value = "not confirmed: " + what + "; " + String.join("; ", lines);
        audit("", "", new AuditLog.Event("start", "", value, "Good"));
      }
    } catch (NoSuchFileException none) {
      LOG.debug("the last run, if any, confirmed no changes");
    } catch (IOException e) {
      LOG.warn(
          "cannot tell whether writable tags have changed since the last run: {}",
          PrivateFiles.explain(e));
    }
  }

  /** Keeps what runs for the next start. The file is written only if it would differ. */
  private synchronized void remember(Configuration configuration) {
    running = configuration;
    if (lock == null) {
      return;
    }
    try {
      if (configuration.server().reload() == ReloadMode.CONFIRM) {
        LastRun.of(configuration.plant()).store(lastRun());
      } else {
        Files.deleteIfExists(lastRun());
      }
    } catch (IOException e) {
      LOG.warn(
          "the next start may not name the writable tags that have changed: {}",
          PrivateFiles.explain(e));
    }
  }

  /** Holds the {@link LastRun}, while changes need a confirmation. */
  private Path lastRun() {
    return folder.path().resolve("last-run.json");
  }

  private synchronized void releaseLock() {
    try {
      if (lock != null) {
        lock.close();
      }
    } catch (IOException e) {
      LOG.debug("cannot close the lock", e);
    }
    lock = null;
  }

  private void warnOnce(String cause) {
    if (!warned) {
      warned = true;
      LOG.warn("`pcdbridge reload` may not reach this server: {}", cause);
    }
  }
}
