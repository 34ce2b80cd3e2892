package io.pcdbridge.history.postgres;

import io.pcdbridge.buffer.WaitingFile;
import io.pcdbridge.host.PrivateFiles;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The thread that empties the outbox into the database, and removes old rows. After a failure it
 * tries again at the next {@link #wake}, which comes with every batch.
 */
final class OutboxSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxSender.class);
  private static final Duration LAST_DELIVERY = Duration.ofSeconds(3);

  private record ExpiryRequest(long nowMillis, Duration keep) {}

  private final Database database;
  private final String server;
  private final Outbox outbox;
  private final Thread thread = new Thread(this::run, "history-database");
  private final AtomicReference<@Nullable ExpiryRequest> expiryRequest = new AtomicReference<>();
  private final AtomicBoolean gapMarked = new AtomicBoolean();
  private volatile @Nullable Connection connection;
  private volatile @Nullable String failure;
  private volatile boolean nameIsShared;
  private volatile boolean closed;
  private volatile long deliveredUntil;
  private @Nullable TableWriter writer;
  private @Nullable Expiry expiry;

  /** Counts of {@link #wake}s: all, and those after which a delivery has been tried. */
  private long asked = 1;

  private long served;

  OutboxSender(Database database, String server, Outbox outbox) {
    this.database = database;
    this.server = server;
    this.outbox = outbox;
    thread.setDaemon(true);
    thread.start();
  }

  synchronized void wake() {
    asked++;
    notifyAll();
  }

  void expire(long nowMillis, Duration keep) {
    expiryRequest.set(new ExpiryRequest(nowMillis, keep));
    wake();
  }

  /** Waits until all that is in the outbox now has been delivered, and returns whether it has. */
  synchronized boolean awaitDelivery(Duration most) {
    long wanted = asked;
    long end = System.nanoTime() + most.toNanos();
    try {
      for (long left = most.toNanos();
          served < wanted && left > 0;
          left = end - System.nanoTime()) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return served >= wanted && failure == null;
  }

  long deliveredUntil() {
    return deliveredUntil;
  }

  Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** Whether a gap has been marked since the last call. */
  boolean takeGap() {
    return gapMarked.getAndSet(false);
  }

  boolean nameIsShared() {
    return nameIsShared;
  }

  /** What does not arrive in a moment waits on disk for the next start. */
  @Override
  public void close() {
    awaitDelivery(LAST_DELIVERY);
    closed = true;
    wake();
    Database.drop(connection);
  }

  private void run() {
    try {
      for (long turn = awaitWork(); !closed; turn = awaitWork()) {
        work();
        markServed(turn);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      Database.drop(connection);
    }
  }

  private synchronized long awaitWork() throws InterruptedException {
    while (served == asked && expiry == null && !closed) {
      wait();
    }
    return asked;
  }

  private synchronized boolean isAsked() {
    return served < asked;
  }

  private synchronized void markServed(long turn) {
    served = turn;
    notifyAll();
  }

  private void work() {
    try {
      if (isAsked()) {
        deliverAll();
      }
      expireSome();
      if (failure != null) {
        LOG.info("the database takes the history again");
        failure = null;
      }
    } catch (SQLException e) {
      failed(database.explain(e));
    } catch (IOException e) {
      failed("the history that waits for the database cannot be read: " + PrivateFiles.explain(e));
    } catch (RuntimeException e) {
      LOG.debug("a delivery to the database failed", e);
      failed("a delivery to the database failed by a fault in pcdbridge: " + e);
    }
  }

  private void deliverAll() throws SQLException, IOException {
    if (writer == null) {
      Connection opened = database.connect();
      connection = opened;
      writer =
          new TableWriter(opened, server, database.settings().ofPair(), () -> gapMarked.set(true));
    }
    TableWriter tables = writer;
    boolean more = true;
    while (more && !closed) {
      WaitingFile file = outbox.oldest().orElse(null);
      more = file != null && deliverPart(tables, file);
    }
    nameIsShared = tables.nameIsShared();
  }

  /** Returns whether more may be waiting. */
  private boolean deliverPart(TableWriter tables, WaitingFile file)
      throws SQLException, IOException {
    Outbox.Part part = tables.deliver(file);
    part.batches().forEach(rows -> deliveredUntil = rows.recordedUntil());
    if (part.damaged()) {
      outbox.noteDamage(file);
    }
    if (part.next() < file.length()) {
      return true;
    }
    return outbox.release(file);
  }

  private void expireSome() throws SQLException {
    ExpiryRequest request = expiryRequest.getAndSet(null);
    if (request != null) {
      var lock =
          ServerLock.of(Objects.requireNonNull(connection), server, database.settings().ofPair());
      expiry = new Expiry(lock, request.nowMillis, request.keep);
    }
    if (expiry != null && !expiry.step()) {
      expiry = null;
    }
  }

  private void failed(String cause) {
    Database.drop(connection);
    connection = null;
    writer = null;
    expiry = null;
    failure = cause;
  }
}
