package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.postgres.Database.millis;
import static io.pcdbridge.history.postgres.Database.time;
import static io.pcdbridge.history.postgres.Database.update;

import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.StatusCodeNumbers;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The timeline that the two servers of a pair fill in turn. Each time that one is active is a
 * period, and periods do not overlap, in whichever order their batches arrive:
 *
 * <ul>
 *   <li>A new period starts after what the one before has delivered, and marks that one's end.
 *   <li>If more of the earlier period arrives later, those marks move on behind it. What would
 *       reach into the later period, since the two clocks differ, is left out.
 * </ul>
 */
final class SharedPeriods implements Timeline {
  private static final Logger LOG = LoggerFactory.getLogger(SharedPeriods.class);

  private static final String INSUFFICIENT_PRIVILEGE = "42501";

  /** A larger overlap means that a clock is wrong. Then each sample keeps its own time. */
  private static final long MOST_OVERLAP_MILLIS = 60_000;

  /**
   * A row of {@code pcdbridge_periods}.
   *
   * @param began by the clock of its server; it identifies the period
   * @param from none of its samples is earlier
   */
  private record Period(long began, long from, long until) {}

  private final Connection connection;
  private final String server;
  private final LongSupplier nextSeq;
  private long lastDelivered = HistoryBatch.NO_PERIOD;

  /** Call it while the lock on the schema is held. */
  SharedPeriods(Connection connection, String server, LongSupplier nextSeq) throws SQLException {
    this.connection = connection;
    this.server = server;
    this.nextSeq = nextSeq;
    // IF NOT EXISTS would need the right to create, also where an administrator has made the table.
    if (Database.text(connection, "SELECT to_regclass('pcdbridge_periods')") == null) {
      makeTable(connection);
    }
  }

  private static void makeTable(Connection connection) throws SQLException {
    try {
      update(connection, Database.script("periods.sql"));
    } catch (SQLException e) {
      if (!INSUFFICIENT_PRIVILEGE.equals(e.getSQLState())) {
        throw e;
      }
      throw new SQLException(
          "a pair needs the table pcdbridge_periods, which this user may not create; grant it CREATE on the schema until the table is there",
          e);
    }
  }

  @Override
  public long join(Rows start) throws SQLException {
    if (start.period() == HistoryBatch.NO_PERIOD) {
      return start.recordedUntil();
    }
    Period own = find("began = ?", start.period());
    if (own != null && own.until != start.recordedUntil()) {
      markGapAfter(own);
    }
    return own == null ? 0 : own.until;
  }

  @Override
  public List<Rows.SampleRow> admit(Rows batch) throws SQLException {
    if (batch.period() == HistoryBatch.NO_PERIOD) {
      return batch.samples();
    }
    lastDelivered = batch.period();
    Period known = find("began = ?", batch.period());
    Period own = known != null ? known : begin(batch.period());
    Period next = after(own);
    return batch.samples().stream()
        .map(sample -> sample.notBefore(own.from))
        .filter(sample -> next == null || !reachesInto(next, sample.epochMillis()))
        .toList();
  }

  @Override
  public void advance(Rows batch) throws SQLException {
    Period before = find("began = ?", batch.period());
    if (before == null) {
      return;
    }
    var own = new Period(before.began, before.from, batch.recordedUntil());
    update(
        connection,
        "UPDATE pcdbridge_periods SET recorded_until = ? WHERE server = ? AND began = ?",
        time(own.until),
        server,
        time(own.began));
    removeEndMarks(own);
    Period next = after(own);
    if (next != null) {
      markEnd(own, next);
    } else {
      update(
          connection,
          "UPDATE pcdbridge_servers SET recorded_until = ? WHERE name = ?",
          time(Math.max(own.from, own.until)),
          server);
    }
  }

  /** On a new connection the period is not known yet, and is taken to be the latest. */
  @Override
  public void markGap() throws SQLException {
    Period own =
        find(
            "began <= ? ORDER BY began DESC",
            lastDelivered == HistoryBatch.NO_PERIOD ? Long.MAX_VALUE : lastDelivered);
    if (own != null) {
      markGapAfter(own);
    }
  }

  private Period begin(long began) throws SQLException {
    Period before = find("began < ? ORDER BY recorded_until DESC", began);
    // The earlier period's marks take one millisecond.
    long overlap = before == null ? 0 : Math.max(0, before.until + 2 - began);
    if (overlap > MOST_OVERLAP_MILLIS) {
      LOG.warn(
          "this server became active at {}, and the pair's history reaches {} s further; set the clocks of both servers",
          time(began),
          overlap / 1000);
    }
    var own = new Period(began, overlap > MOST_OVERLAP_MILLIS ? began : began + overlap, began);
    update(
        connection,
        "INSERT INTO pcdbridge_periods (server, began, recorded_from, recorded_until) VALUES (?, ?, ?, ?)",
        server,
        time(own.began),
        time(own.from),
        time(own.until));
    if (before != null) {
      removeEndMarks(before);
      markEnd(before, own);
    }
    return own;
  }

  private @Nullable Period after(Period own) throws SQLException {
    return find(
        "began > ? AND recorded_from > ? ORDER BY began",
        own.began,
        own.until - MOST_OVERLAP_MILLIS);
  }

  private static boolean reachesInto(Period next, long epochMillis) {
    return epochMillis >= next.from - 1 && epochMillis < next.from + MOST_OVERLAP_MILLIS;
  }

  private void markEnd(Period own, Period next) throws SQLException {
    long at = Math.min(own.until + 1, next.from - 1);
    update(
        connection,
        "UPDATE pcdbridge_periods SET marked_at = ?, mark_seq = ? WHERE server = ? AND began = ?",
        time(at),
        markValues(at),
        server,
        time(own.began));
  }

  /** These marks stay, whatever else of the period arrives. */
  private void markGapAfter(Period own) throws SQLException {
    removeEndMarks(own);
    Period next = after(own);
    markValues(next == null ? own.until + 1 : Math.min(own.until + 1, next.from - 1));
  }

  /** Ends each tag's value that holds at this time, and returns the marks' {@code seq}. */
  private long markValues(long epochMillis) throws SQLException {
    long seq = nextSeq.getAsLong();
    update(
        connection,
        """
        INSERT INTO pcdbridge_samples (tag_id, time, seq, quality)
        SELECT t.id, ?, ?, ? FROM pcdbridge_tags t,
          LATERAL (SELECT type FROM pcdbridge_samples WHERE tag_id = t.id AND time <= ?
                   ORDER BY time DESC, seq DESC LIMIT 1) last
        WHERE t.server = ? AND last.type IS NOT NULL""",
        time(epochMillis),
        seq,
        StatusCodeNumbers.name(StatusCodeNumbers.DATA_LOST),
        time(epochMillis),
        server);
    return seq;
  }

  private void removeEndMarks(Period own) throws SQLException {
    update(
        connection,
        """
        DELETE FROM pcdbridge_samples s USING pcdbridge_periods p, pcdbridge_tags t
        WHERE p.server = ? AND p.began = ? AND p.mark_seq IS NOT NULL AND t.server = p.server
          AND s.tag_id = t.id AND s.time = p.marked_at AND s.seq = p.mark_seq""",
        server,
        time(own.began));
  }

  /** The first period that meets a condition on these times. */
  private @Nullable Period find(String condition, long... times) throws SQLException {
    String sql =
        "SELECT %s, %s, %s FROM pcdbridge_periods WHERE server = ? AND %s LIMIT 1"
            .formatted(
                millis("began"), millis("recorded_from"), millis("recorded_until"), condition);
    List<Object> parameters = new ArrayList<>(List.of(server));
    LongStream.of(times).forEach(each -> parameters.add(time(each)));
    try (PreparedStatement statement = Database.prepare(connection, sql, parameters.toArray());
        ResultSet row = statement.executeQuery()) {
      return row.next() ? new Period(row.getLong(1), row.getLong(2), row.getLong(3)) : null;
    }
  }
}
