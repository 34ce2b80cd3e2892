package io.pcdbridge.runtime.reload;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.core.time.Unfailing;
import io.pcdbridge.settings.Differences;
import io.pcdbridge.settings.ReloadControl;
import io.pcdbridge.settings.ReloadMode;
import io.pcdbridge.settings.ReloadOutcome;
import io.pcdbridge.settings.ReloadOutcome.Result;
import io.pcdbridge.settings.ReloadState;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at a configuration's files, and reads them again once they have changed and then stayed
 * unchanged for a moment. The change is applied, or waits until somebody confirms it.
 */
public final class Reloader implements AutoCloseable {
  /** What runs a configuration. */
  public interface Target {
    /**
     * Applies it, and returns the keys whose new value counts only after a restart. If it throws,
     * nothing has changed.
     */
    List<String> apply(Configuration configuration);

    void report(ReloadState state);

    /** Adds a line to the audit log. */
    default void audit(String user, String address, AuditLog.Event event) {}

    /** Is told, at the start, how its services can confirm a change. */
    default void confirmThrough(ReloadControl control) {}
  }

  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

  /** An editor or a PG5 build may take a moment over one file, or save several. */
  private static final int LOOKS_AT_REST = 2;

  private static final int LOOKS_UNTIL_RETRY = 5;
  private static final int FILES_A_SECOND = 50;
  private static final int MOST_SECONDS = 10;

  /** A file that a change names for the first time is read twice. */
  private static final int READS_ON_REQUEST = 3;

  private static final long REQUEST_MILLIS = 250;

  /** A change that waits, with the configuration that was read for it. */
  private record Held(Configuration configuration, ReloadState.Waiting shown) {}

  private final Supplier<Configuration> reader;
  private final Target target;
  private final TruncationCheck truncation = new TruncationCheck();
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "reload"));
  private Configuration running;
  private volatile ReloadState state;
  private Map<Path, FileStamp> seen;
  private @Nullable Held held;
  private @Nullable ReloadRequests requests;
  private boolean pending;
  private boolean failed;
  private int looksAtRest;
  private int secondsSinceLook;

  /** Watches the files of a configuration whose reading began at the given time. */
  public Reloader(
      Configuration running, Instant readAt, Supplier<Configuration> reader, Target target) {
    this.running = running;
    this.reader = reader;
    this.target = target;
    state = new ReloadState(readAt, "", List.of());
    seen = FileStamp.of(running.sources());
    truncation.remember(seen);
    pending = seen.values().stream().anyMatch(file -> file.modified().toInstant().isAfter(readAt));
  }

  /** The same for a server that {@code pcdbridge reload FILE} can reach, once it is started. */
  public static Reloader takingRequests(
      Path file,
      Configuration running,
      Instant readAt,
      Supplier<Configuration> reader,
      Target target) {
    var requests = new ReloadRequests(file, running, target);
    var reloader = new Reloader(running, readAt, reader, requests);
    reloader.requests = requests;
    return reloader;
  }

  /** Looks once a second from now on, or less often while hundreds of files are at rest. */
  public void start() {
    target.confirmThrough(
        (version, user, address) -> confirm(version, new Requester(user, address)));
    thread.scheduleWithFixedDelay(
        Unfailing.task("looking for changed files", this::lookIfDue), 1, 1, TimeUnit.SECONDS);
    ReloadRequests commands = requests;
    if (commands != null) {
      commands.serve(this);
      thread.scheduleWithFixedDelay(
          Unfailing.task("answering `pcdbridge reload`", () -> commands.serve(this)),
          REQUEST_MILLIS,
          REQUEST_MILLIS,
          TimeUnit.MILLISECONDS);
    }
  }

  /** Reads changed files without waiting for them to rest. A change that needs it still waits. */
  public synchronized ReloadOutcome readNow(Requester who) {
    Map<Path, FileStamp> now = FileStamp.of(seen.keySet());
    if (!now.equals(seen)) {
      expectMore(now);
    }
    for (int i = 0; pending && i < READS_ON_REQUEST; i++) {
      Optional<Differences> applied = reload();
      if (applied.isPresent() && !applied.get().isEmpty()) {
        audit(who, applied.get().summary(), "Good");
        return outcome(Result.APPLIED, "", applied.get(), "");
      }
    }
    if (pending) {
      return outcome(
          Result.FAILED, "", Differences.NONE, failed ? state.error() : "the files keep changing");
    }
    if (held != null) {
      return outcome(Result.WAITING, held.shown.version(), held.shown.differences(), "");
    }
    return outcome(
        state.error().isEmpty() ? Result.UP_TO_DATE : Result.REFUSED,
        "",
        Differences.NONE,
        state.error());
  }

  /**
   * Applies the waiting change as it was read, if it is this version and the files still say the
   * same. Otherwise it is as {@link #readNow}.
   */
  public synchronized ReloadOutcome confirm(String version, Requester who) {
    ReloadOutcome now = readNow(who);
    Held change = held;
    if (change == null || now.result() != Result.WAITING || !now.version().equals(version)) {
      audit(who, "version " + version, "Bad_InvalidState");
      return now;
    }
    String what = "version " + version + ": " + now.differences().summary();
    try {
      apply(change.configuration, now.differences());
    } catch (RuntimeException | Error e) {
      String why = explain(e);
      LOG.error("configuration not reloaded, nothing has changed: {}", why);
      audit(who, what, "Bad_InternalError");
      return outcome(Result.FAILED, version, now.differences(), why);
    }
    LOG.info("version {} was confirmed by {}", version, who.user());
    audit(who, what, "Good");
    return outcome(Result.APPLIED, version, now.differences(), "");
  }

  @Override
  public void close() {
    thread.shutdown();
    if (requests != null) {
      requests.close();
    }
    state
        .waiting()
        .ifPresent(
            change ->
                LOG.warn(
                    "version {} was not confirmed, and the next start will take the files as they are then: {}",
                    change.version(),
                    change.differences().summary()));
  }

  private synchronized void lookIfDue() {
    if (pending || ++secondsSinceLook >= Math.min(seen.size() / FILES_A_SECOND, MOST_SECONDS)) {
      secondsSinceLook = 0;
      look();
    }
  }

  synchronized void look() {
    Map<Path, FileStamp> now = FileStamp.of(seen.keySet());
    if (!now.equals(seen)) {
      expectMore(now);
    } else if (pending && ++looksAtRest >= LOOKS_AT_REST) {
      reload();
    }
  }

  /** Returns what was applied, if anything. */
  private Optional<Differences> reload() {
    pending = false;
    failed = false;
    try {
      Configuration next = reader.get();
      if (unchangedSinceRead(next.sources())) {
        Optional<String> damage = looksHalfSaved(next);
        if (damage.isEmpty()) {
          return applyOrHold(next);
        }
        refuse(damage.get());
      }
    } catch (ConfigurationException e) {
      if (unchangedSinceRead(e.sources())) {
        refuse(String.valueOf(e.getMessage()));
      }
    } catch (RuntimeException | Error e) {
      retryLater(explain(e));
    }
    return Optional.empty();
  }

  private static String explain(Throwable failure) {
    LOG.debug("reload failed", failure);
    return failure instanceof OutOfMemoryError
        ? "this host lacks the threads or the memory for it (" + failure.getMessage() + ")"
        : "internal error (" + failure + ")";
  }

  /** The files may be sound, so the same is tried again. It is logged once. */
  private void retryLater(String why) {
    failed = true;
    pending = true;
    looksAtRest = LOOKS_AT_REST - LOOKS_UNTIL_RETRY;
    if (!state.error().equals(why)) {
      refuse(why);
    }
  }

  /** Whether no file changed while it was read. That is not yet known of a newly named file. */
  private boolean unchangedSinceRead(Set<Path> sources) {
    Map<Path, FileStamp> now = FileStamp.of(sources);
    boolean still = seen.entrySet().containsAll(now.entrySet());
    if (still) {
      seen = now;
    } else {
      expectMore(now);
    }
    return still;
  }

  private void expectMore(Map<Path, FileStamp> now) {
    seen = now;
    pending = true;
    looksAtRest = 0;
  }

  private Optional<String> looksHalfSaved(Configuration next) {
    if (next.plant().channels().isEmpty() && !running.plant().channels().isEmpty()) {
      return Optional.of(
          "the configuration has no channels any more, as if half saved; if that is meant, restart");
    }
    return truncation
        .find(seen)
        .map(
            file ->
                file
                    + " has shrunk and ends within a line, as if half saved; if it is whole, end it with a line break");
  }

  private Optional<Differences> applyOrHold(Configuration next) {
    Differences differences = ConfigurationComparison.between(running, next);
    if (needsConfirmation(next, differences)) {
      hold(next, differences);
      return Optional.empty();
    }
    apply(next, differences);
    return Optional.of(differences);
  }

  /** No edit can switch the confirming off for itself, or slip in beside switching it on. */
  private boolean needsConfirmation(Configuration next, Differences differences) {
    if (running.server().reload() == ReloadMode.CONFIRM) {
      return !differences.isEmpty();
    }
    return next.server().reload() == ReloadMode.CONFIRM
        && !(differences.devices().isEmpty()
            && differences.settings().equals(List.of("server.reload")));
  }

  private void hold(Configuration next, Differences differences) {
    Held earlier = held;
    boolean same =
        earlier != null && ConfigurationComparison.between(earlier.configuration, next).isEmpty();
    ReloadState.Waiting shown =
        earlier != null && same
            ? earlier.shown
            : new ReloadState.Waiting(
                UUID.randomUUID().toString().substring(0, 8), Instant.now(), differences);
    held = new Held(next, shown);
    if (!same) {
      LOG.warn(
          "a change of the configuration waits for `pcdbridge reload`, as version {}: {}",
          shown.version(),
          differences.summary());
      differences.writableTagLines().forEach(line -> LOG.warn("will change: {}", line));
    }
    report(new ReloadState(state.loadedAt(), "", state.needRestart(), Optional.of(shown)));
  }

  private void apply(Configuration next, Differences differences) {
    List<String> needRestart = target.apply(next);
    next.summaries().stream()
        .filter(summary -> !running.summaries().contains(summary))
        .forEach(summary -> LOG.info("{}", summary));
    next.notes().stream()
        .filter(note -> !running.notes().contains(note))
        .forEach(note -> LOG.warn("{}", note));
    LOG.info("configuration reloaded: {}", differences.summary());
    differences.writableTagLines().forEach(line -> LOG.warn("changed: {}", line));
    if (!needRestart.isEmpty()) {
      LOG.warn(
          "the change of {} takes effect only after a restart", String.join(", ", needRestart));
    }
    running = next;
    held = null;
    truncation.remember(seen);
    report(new ReloadState(Instant.now(), "", needRestart));
  }

  private void refuse(String why) {
    held = null;
    why.lines()
        .forEach(fault -> LOG.error("configuration not reloaded, nothing has changed: {}", fault));
    report(new ReloadState(state.loadedAt(), why, state.needRestart()));
  }

  private void audit(Requester who, String what, String result) {
    target.audit(who.user(), who.address(), new AuditLog.Event("reload", "", what, result));
  }

  private ReloadOutcome outcome(
      Result result, String version, Differences differences, String error) {
    return new ReloadOutcome(result, version, differences, error, state.needRestart());
  }

  private void report(ReloadState news) {
    state = news;
    target.report(news);
  }
}
