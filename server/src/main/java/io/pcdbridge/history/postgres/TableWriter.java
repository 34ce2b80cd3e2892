package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.postgres.Database.number;
import static io.pcdbridge.history.postgres.Database.time;
import static io.pcdbridge.history.postgres.Database.update;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import io.pcdbridge.buffer.WaitingFile;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredEvent;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves waiting batches into the tables, over one connection. The rows, and how far their file has
 * come, are committed together; so each arrives once, even if the commit's answer is lost.
 */
final class TableWriter {
  private static final int BYTES_AT_ONCE = 1 << 18;

  private record KnownTag(long id, @Nullable String unit) {}

  private static final Logger LOG = LoggerFactory.getLogger(TableWriter.class);

  private final Connection connection;
  private final String server;
  private final ServerLock lock;
  private final Map<String, KnownTag> tags = new HashMap<>();

  private final boolean ofPair;
  private final Timeline timeline;
  private final Runnable onGap;
  private long nextSeq = -1;
  private boolean nameIsShared;

  /**
   * After an exception from any method, take a new connection and a new writer.
   *
   * @param onGap is told when values are ended by a mark of which the recorder does not know
   */
  TableWriter(Connection connection, String server, boolean ofPair, Runnable onGap)
      throws SQLException {
    this.onGap = onGap;
    this.connection = connection;
    this.server = server;
    this.ofPair = ofPair;
    connection.setAutoCommit(false);
    lock = ServerLock.of(connection, server, ofPair);
    lock.limitIdleTime();
    Database.requireTables(connection);
    LongSupplier seqs = () -> nextSeq++;
    timeline =
        ofPair
            ? new SharedPeriods(connection, server, seqs)
            : new OwnTimeline(connection, server, seqs);
    // An insert that meets the row would wait for whoever is changing it.
    if (number(connection, "SELECT 1 FROM pcdbridge_servers WHERE name = ?", server) == 0) {
      update(
          connection,
          "INSERT INTO pcdbridge_servers (name) VALUES (?) ON CONFLICT DO NOTHING",
          server);
    }
    connection.commit();
  }

  /** Delivers the next part of the file that the database lacks, and returns that. */
  Outbox.Part deliver(WaitingFile file) throws SQLException, IOException {
    long seq = lock.take();
    nameIsShared |= !ofPair && nextSeq >= 0 && seq > nextSeq;
    if (seq != nextSeq) {
      // After a restore, an id that we know may be free, or another tag's.
      tags.clear();
    }
    nextSeq = seq;
    long position =
        number(
            connection,
            "SELECT position FROM pcdbridge_deliveries WHERE server = ? AND file = ?",
            server,
            file.name());
    Outbox.Part part = Outbox.read(file, position, BYTES_AT_ONCE);
    if (position == 0 && !part.batches().isEmpty()) {
      checkContinuity(part.batches().get(0));
    }
    for (Rows rows : part.batches()) {
      insertSamples(timeline.admit(rows));
      timeline.advance(rows);
      insertEvents(rows.events());
    }
    if (part.damaged()) {
      timeline.markGap();
      onGap.run();
    }
    update(connection, "UPDATE pcdbridge_servers SET next_seq = ? WHERE name = ?", nextSeq, server);
    update(
        connection,
        """
        INSERT INTO pcdbridge_deliveries VALUES (?, ?, ?, now())
        ON CONFLICT (server, file) DO UPDATE SET position = excluded.position, time = excluded.time""",
        server,
        file.name(),
        part.next());
    connection.commit();
    return part;
  }

  /** Whether another server has stored rows under our name since we connected. */
  boolean nameIsShared() {
    return nameIsShared;
  }

  /**
   * A file starts by saying where the one before ended. The tables end elsewhere if they were
   * restored from a backup, if files were deleted, or if this machine has replaced another.
   */
  private void checkContinuity(Rows start) throws SQLException {
    long inTables = timeline.join(start);
    if (inTables == start.recordedUntil()) {
      return;
    }
    if (!start.tagsWithValue().isEmpty()) {
      onGap.run();
    }
    if (inTables != 0 && start.recordedUntil() != 0) {
      LOG.warn(
          "the database's history ends at {}, and what waits for it begins at {}; was it restored, or were files of the outbox deleted? The gap is marked as Bad",
          time(inTables),
          time(start.recordedUntil()));
    }
  }

  private void insertSamples(List<Rows.SampleRow> samples) throws SQLException {
    if (samples.isEmpty()) {
      return;
    }
    // No other statement can run during the copy.
    long[] ids = new long[samples.size()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = idOf(samples.get(i));
    }
    try (Writer out = copy("pcdbridge_samples (tag_id, time, seq, quality, type, value, text)")) {
      for (int i = 0; i < ids.length; i++) {
        Rows.SampleRow sample = samples.get(i);
        ValueColumns value = sample.value();
        line(
            out,
            ids[i],
            time(sample.epochMillis()).toInstant(),
            nextSeq++,
            StatusCodeNumbers.name(sample.status()),
            value == null ? null : value.type(),
            value == null ? null : value.value(),
            value == null ? null : value.text());
      }
    } catch (IOException e) {
      throw ofCopy(e);
    }
  }

  private void insertEvents(List<StoredEvent> events) throws SQLException {
    if (events.isEmpty()) {
      return;
    }
    try (Writer out =
        copy(
            "pcdbridge_events (server, time, seq, id, kind, source, severity, message, details)")) {
      for (StoredEvent event : events) {
        var details = new JsonObject();
        event.details().forEach(details::addProperty);
        line(
            out,
            server,
            time(event.epochMillis()).toInstant(),
            nextSeq++,
            event.id(),
            event.kind(),
            event.source(),
            event.severity(),
            event.message(),
            details);
      }
    } catch (IOException e) {
      throw ofCopy(e);
    }
  }

  private long idOf(Rows.SampleRow sample) throws SQLException {
    KnownTag known = tags.get(sample.tag());
    String unit = sample.unit();
    if (known == null || (unit != null && !unit.equals(known.unit))) {
      // An insert that meets a conflict would still use up an id.
      long id =
          number(
              connection,
              "UPDATE pcdbridge_tags SET unit = CASE WHEN ? THEN ? ELSE unit END WHERE server = ? AND name = ? RETURNING id",
              unit != null,
              storable(unit),
              server,
              sample.tag());
      if (id == 0) {
        id =
            number(
                connection,
                "INSERT INTO pcdbridge_tags (server, name, unit) VALUES (?, ?, ?) RETURNING id",
                server,
                sample.tag(),
                storable(unit));
      }
      known = new KnownTag(id, unit);
      tags.put(sample.tag(), known);
    }
    return known.id;
  }

  private Writer copy(String table) throws SQLException {
    var stream =
        new PGCopyOutputStream(
            connection.unwrap(PGConnection.class), "COPY " + table + " FROM STDIN (FORMAT csv)");
    return new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
  }

  private static SQLException ofCopy(IOException e) {
    return e.getCause() instanceof SQLException cause ? cause : new SQLException(e.getMessage(), e);
  }

  /** In COPY's CSV an empty cell is null, and a quoted one is text whatever it holds. */
  private static void line(Writer out, @Nullable Object... cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      if (cell != null) {
        out.append('"').append(storable(cell.toString()).replace("\"", "\"\"")).append('"');
      }
      out.append(i + 1 < cells.length ? ',' : '\n');
    }
  }

  private static String storable(@Nullable String text) {
    return text == null ? "" : text.replace('\0', '�');
  }
}
