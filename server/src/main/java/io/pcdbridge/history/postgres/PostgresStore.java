package io.pcdbridge.history.postgres;

import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.HistoryException;
import io.pcdbridge.history.HistoryStore;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.TimeRange;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.settings.HistorySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The history in PostgreSQL. A batch counts as stored once it is in the {@link Outbox}, so a
 * database that is slow or away never holds up the recording.
 */
public final class PostgresStore implements HistoryStore {
  private static final Logger LOG = LoggerFactory.getLogger(PostgresStore.class);
  private static final Duration READ_WAITS = Duration.ofSeconds(5);
  private static final Duration BETWEEN_EXPIRIES = Duration.ofHours(1);

  private final String server;
  private final boolean ofPair;
  private final Outbox outbox;
  private final OutboxSender sender;
  private final PostgresSource source;
  private volatile boolean appended;
  private boolean standsBy;
  private Duration keep;
  private long maxBytes;
  private long nextExpiryNanos = System.nanoTime();

  private PostgresStore(HistorySettings settings) throws IOException {
    var database = new Database(settings.database().orElseThrow());
    ofPair = database.settings().ofPair();
    standsBy = ofPair;
    keep = settings.keep();
    maxBytes = settings.maxBytes();
    outbox = new Outbox(settings.directory().resolve("outbox"));
    server = ServerName.findOrMake(settings);
    source = new PostgresSource(database, server);
    sender = new OutboxSender(database, server, outbox);
    LOG.info("the history goes to {}, as the server `{}`", database.settings(), server);
  }

  /** It does not wait for the database. */
  public static PostgresStore open(HistorySettings settings) {
    try {
      return new PostgresStore(settings);
    } catch (IOException e) {
      throw new HistoryException(PrivateFiles.explain(e), e);
    }
  }

  @Override
  public void append(HistoryBatch batch) {
    try {
      outbox.add(Rows.of(batch), maxBytes);
      appended = true;
      standsBy = ofPair && batch.period() == HistoryBatch.NO_PERIOD;
    } catch (IOException e) {
      throw new HistoryException(PrivateFiles.explain(e), e);
    } finally {
      sender.wake();
    }
  }

  @Override
  public void samples(TagPath tag, TimeRange range, Predicate<StoredSample> visitor) {
    readDelivered(range, visitor, each -> source.samples(tag, range, each));
  }

  @Override
  public void events(TimeRange range, Predicate<StoredEvent> visitor) {
    readDelivered(range, visitor, each -> source.events(range, each));
  }

  /** At the start this is the time for a crash's mark. Later it is as far as reads can see. */
  @Override
  public long recordedUntil() {
    if (!appended) {
      return outbox.recordedUntil();
    }
    sender.awaitDelivery(READ_WAITS);
    return sender.deliveredUntil();
  }

  @Override
  public long recordedByAnyUntil() {
    sender.awaitDelivery(READ_WAITS);
    return source.recordedUntil();
  }

  @Override
  public Set<TagPath> tagsWithValue() {
    if (ofPair) {
      // Whichever server records next marks the crash; see SharedPeriods.
      return Set.of();
    }
    return outbox.tagsWithValue().stream()
        .flatMap(tag -> TagPath.parse(tag).stream())
        .collect(Collectors.toSet());
  }

  @Override
  public void maintain(long nowMillis) {
    if (ofPair && sender.failure().isPresent()) {
      // A standby has few batches that would cause another try.
      sender.wake();
    }
    if (!standsBy
        && System.nanoTime() - nextExpiryNanos >= 0
        && !keep.equals(HistorySettings.FOREVER)) {
      nextExpiryNanos = System.nanoTime() + BETWEEN_EXPIRIES.toNanos();
      sender.expire(nowMillis, keep);
    }
  }

  @Override
  public void limit(Duration otherKeep, long otherMaxBytes) {
    if (!otherKeep.equals(keep)) {
      nextExpiryNanos = System.nanoTime();
    }
    keep = otherKeep;
    maxBytes = otherMaxBytes;
  }

  @Override
  public boolean needsPresentValues() {
    return sender.takeGap();
  }

  @Override
  public List<String> problems() {
    List<String> problems = new ArrayList<>();
    sender.failure().ifPresent(cause -> problems.add(cause + "; the samples wait on disk"));
    if (sender.nameIsShared()) {
      problems.add(
          "another server stores its history as `%s` too, so their samples are mixed; give each its own `history.database.server-name`"
              .formatted(server));
    }
    for (Path file : outbox.damagedFiles()) {
      problems.add(
          "%s is damaged, and some of its samples did not reach the database; remove it to end this message"
              .formatted(file));
    }
    return problems;
  }

  @Override
  public long bytesOnDisk() {
    return outbox.bytes();
  }

  @Override
  public void close() {
    sender.close();
    source.close();
    try {
      outbox.close();
    } catch (IOException e) {
      LOG.warn("the history's outbox was not closed: {}", PrivateFiles.explain(e));
    }
  }

  /**
   * A read that needs what is still in the outbox fails, or an old value would seem to have held.
   */
  private <T> void readDelivered(
      TimeRange range, Predicate<T> visitor, Consumer<Predicate<T>> read) {
    if (sender.awaitDelivery(READ_WAITS) || range.latest() <= sender.deliveredUntil()) {
      read.accept(visitor);
      return;
    }
    var wantsMore = new AtomicBoolean(true);
    if (!range.backwards()) {
      read.accept(
          item -> {
            wantsMore.set(visitor.test(item));
            return wantsMore.get();
          });
    }
    if (wantsMore.get()) {
      throw new HistoryException(
          sender.failure().orElse("the newest history is still on its way to the database"), null);
    }
  }
}
