package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.DirectoryLock;
import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryBatch.TagSample;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistoryStore;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.HistorySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The history as a row of SQLite files. It first touches the disk when it is used, and after a
 * failure it starts again from what the disk holds. Reads work even while writes cannot.
 */
public final class SqliteStore implements HistoryStore {
  private static final Logger LOG = LoggerFactory.getLogger(SqliteStore.class);

  /** If more than this lies between two calls of {@link #maintain}, the clock has stepped. */
  private static final long LONGEST_TICK = 60_000;

  private final Path directory;
  private final SqliteSource source;
  private final Queue<DamagedFileException> foundByReaders = new ConcurrentLinkedQueue<>();

  /** The last sample of each tag whose last sample is not Bad. */
  private final Map<TagPath, StoredSample> withValue = new HashMap<>();

  private Retention retention;
  private @Nullable DirectoryLock lock;
  private @Nullable GrowingFile growing;

  /** Whether {@link #withValue} and the rest have been read from the disk. That happens once. */
  private boolean loaded;

  /** Of the file that was written last. If that is lost, no earlier one may grow again. */
  private long newestNumber;

  private FileState state = FileState.NONE;
  private long age;
  private @Nullable Long maintainedAt;

  /** A commit may fail, as when the disk does not confirm it, and be there all the same. */
  private @Nullable HistoryBatch inDoubt;

  private volatile List<String> problems = List.of();
  private volatile long bytesOnDisk;

  public SqliteStore(HistorySettings settings) {
    directory = settings.directory();
    retention = new Retention(settings.keep(), settings.maxBytes());
    source = new SqliteSource(directory, foundByReaders::add);
  }

  @Override
  public void append(HistoryBatch batch) {
    writing(
        () -> {
          if (batch.equals(inDoubt) && growing != null && isAhead(growing.state())) {
            stored(batch, growing);
            return;
          }
          GrowingFile file = fileFor(batch);
          state = file.state();
          inDoubt = batch;
          file.append(batch, age);
          stored(batch, file);
        });
  }

  @Override
  public Set<TagPath> tagsWithValue() {
    writing(() -> {});
    return Set.copyOf(withValue.keySet());
  }

  /** Only time that was recorded makes a file old, so no wrong clock can expire one. */
  @Override
  public void maintain(long nowMillis) {
    long passed = maintainedAt == null ? 0 : nowMillis - maintainedAt;
    maintainedAt = nowMillis;
    age += passed > 0 && passed <= LONGEST_TICK ? passed : 0;
    try {
      // First without the growing file, which a full disk may keep from opening.
      if (lock != null) {
        despiteDamage(this::tidy);
      }
      // Here it delays no batch.
      writing(
          () ->
              Optional.ofNullable(growing)
                  .ifPresent(file -> file.compactIfDue(retention.logBytes())));
    } finally {
      survey();
    }
  }

  @Override
  public void limit(Duration keep, long maxBytes) {
    retention = new Retention(keep, maxBytes);
  }

  @Override
  public List<String> problems() {
    return problems;
  }

  @Override
  public long bytesOnDisk() {
    return bytesOnDisk;
  }

  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    source.samples(tag, range, visitor);
  }

  @Override
  public void samples(
      TagPath tag, TimeRange range, Predicate<StoredSample> visitor, GoodNumbers.Visitor bulk) {
    source.samples(tag, range, visitor, bulk);
  }

  @Override
  public void events(TimeRange range, Predicate<StoredEvent> visitor) {
    source.events(range, visitor);
  }

  @Override
  public long recordedUntil() {
    return source.recordedUntil();
  }

  @Override
  public void close() {
    source.close();
    try {
      if (growing != null) {
        HistoryFile name = growing.name();
        closeGrowing();
        settle(name);
      }
    } catch (DamagedFileException e) {
      LOG.warn("{}", e.getMessage());
    } finally {
      if (lock != null) {
        lock.close();
      }
    }
  }

  private void writing(Runnable work) {
    despiteDamage(
        () -> {
          open();
          work.run();
        });
  }

  /** Sets aside each damaged file that the work meets, and tries it again. */
  private void despiteDamage(Runnable work) {
    // On a disk that spoils every new file, there would be no end.
    long newestBefore = lastNumber();
    while (true) {
      try {
        work.run();
        return;
      } catch (DamagedFileException e) {
        closeGrowing();
        if (!setAside(e) || lastNumber() > newestBefore + 1) {
          throw new HistoryException(String.valueOf(e.getMessage()), e);
        }
      } catch (RuntimeException | Error e) {
        closeGrowing();
        throw e;
      }
    }
  }

  private void open() {
    if (growing != null && growing.name().exists()) {
      return;
    }
    if (growing != null) {
      LOG.warn("{} was removed while it was written", growing.name().path());
      source.forget(growing.name());
      closeGrowing();
    }
    if (lock == null || !lock.isInPlace()) {
      takeLock();
    }
    List<HistoryFile> files = HistoryFile.usableIn(directory);
    if (files.isEmpty()) {
      loaded = true;
      return;
    }
    HistoryFile last = files.get(files.size() - 1);
    if (loaded && last.number() < newestNumber) {
      return;
    }
    growing = GrowingFile.open(last);
    if (!loaded) {
      growing.lastSamples().forEach(this::note);
      state = growing.state();
      age = state.age();
      loaded = true;
    }
    newestNumber = last.number();
  }

  /** It is held only if no file has a later format, so that nothing is done to such a history. */
  private void takeLock() {
    if (lock != null) {
      lock.close();
      lock = null;
    }
    DirectoryLock taken = DirectoryLock.take(directory);
    try {
      for (HistoryFile file : HistoryFile.usableIn(directory)) {
        source.checkFormat(file);
      }
    } catch (RuntimeException | Error e) {
      taken.close();
      throw e;
    }
    lock = taken;
  }

  private GrowingFile fileFor(HistoryBatch batch) {
    String day = HistoryFile.dayOf(batch.recordedUntil());
    long lastNumber = Math.max(lastNumber(), newestNumber);
    GrowingFile file = growing;
    if (file != null) {
      if (file.name().number() == lastNumber
          && file.name().day().equals(day)
          && !retention.isFull(file.bytes(), age - file.state().ageAtStart())) {
        file.compactIfDue(retention.logBytes());
        return file;
      }
      file.compact();
      closeGrowing();
      settle(file.name());
    }
    HistoryFile next = HistoryFile.of(directory, lastNumber + 1, day);
    GrowingFile.create(next, state.ofNextFile(age), withValue);
    newestNumber = next.number();
    tidy();
    file = GrowingFile.open(next);
    growing = file;
    return file;
  }

  private boolean isAhead(FileState onDisk) {
    return onDisk.batches() > state.batches();
  }

  private void stored(HistoryBatch batch, GrowingFile file) {
    inDoubt = null;
    state = file.state();
    for (TagSample each : batch.samples()) {
      note(each.path(), each.sample());
    }
  }

  private void note(TagPath path, StoredSample sample) {
    if (StatusCodeNumbers.isBad(sample.status())) {
      withValue.remove(path);
    } else {
      withValue.put(path, sample);
    }
  }

  /** Looks after the finished files, and deletes the oldest ones that are too many. */
  private void tidy() {
    for (DamagedFileException damage; (damage = foundByReaders.poll()) != null; ) {
      closeGrowing();
      setAside(damage);
    }
    List<HistoryFile> files = HistoryFile.usableIn(directory);
    source.forgetAllBut(files);
    if (files.isEmpty()) {
      return;
    }
    List<HistoryFile> finished = files.subList(0, files.size() - 1);
    for (HistoryFile file : finished) {
      if (file.hasCompanion()) {
        settle(file);
      }
    }
    long excess =
        finished.stream().mapToLong(HistoryFile::bytes).sum()
            - retention.bytesForFinishedFiles(files.get(finished.size()).path().toFile().length());
    for (HistoryFile file : finished) {
      if (excess <= 0 && !(loaded && retention.isExpired(age - source.finalState(file).age()))) {
        break;
      }
      LOG.debug("{} is deleted for `{}`", file.path(), excess > 0 ? "max-size" : "keep");
      excess -= file.bytes();
      source.forget(file);
      file.delete();
    }
  }

  private void settle(HistoryFile file) {
    source.forget(file);
    GrowingFile.settle(file);
  }

  /** Returns false if it is none of the history's files. */
  private boolean setAside(DamagedFileException damage) {
    for (HistoryFile file : HistoryFile.usableIn(directory)) {
      if (file.path().equals(damage.file())) {
        source.forget(file);
        LOG.error("{}. It is set aside as {}", damage.getMessage(), file.moveAside());
        return true;
      }
    }
    return false;
  }

  private void survey() {
    List<HistoryFile> files = HistoryFile.allIn(directory);
    bytesOnDisk = files.stream().mapToLong(HistoryFile::bytes).sum();
    problems =
        files.stream()
            .filter(HistoryFile::setAside)
            .map(
                file ->
                    "a damaged file of the history is set aside as %s; move it away or delete it"
                        .formatted(file.path()))
            .toList();
  }

  private long lastNumber() {
    List<HistoryFile> files = HistoryFile.allIn(directory);
    return files.isEmpty() ? 0 : files.get(files.size() - 1).number();
  }

  private void closeGrowing() {
    if (growing != null) {
      growing.close();
      growing = null;
    }
  }
}
