package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.postgres.Database.number;
import static io.pcdbridge.history.postgres.Database.time;
import static io.pcdbridge.history.postgres.Database.update;

import io.pcdbridge.history.StatusCodeNumbers;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.LongSupplier;

/** The timeline of a server that records alone under its name. */
record OwnTimeline(Connection connection, String server, LongSupplier nextSeq) implements Timeline {
  @Override
  public long join(Rows start) throws SQLException {
    long inTables =
        number(
            connection,
            "SELECT %s FROM pcdbridge_servers WHERE name = ?"
                .formatted(Database.millis("recorded_until")),
            server);
    if (inTables != start.recordedUntil()) {
      markGap();
    }
    return inTables;
  }

  @Override
  public List<Rows.SampleRow> admit(Rows batch) {
    return batch.samples();
  }

  @Override
  public void advance(Rows batch) throws SQLException {
    update(
        connection,
        "UPDATE pcdbridge_servers SET recorded_until = ? WHERE name = ?",
        time(batch.recordedUntil()),
        server);
  }

  @Override
  public void markGap() throws SQLException {
    update(
        connection,
        """
        INSERT INTO pcdbridge_samples (tag_id, time, seq, quality)
        SELECT t.id, greatest(s.recorded_until, last.time), ?, ?
        FROM pcdbridge_servers s JOIN pcdbridge_tags t ON t.server = s.name,
          LATERAL (SELECT time, type FROM pcdbridge_samples WHERE tag_id = t.id
                   ORDER BY time DESC, seq DESC LIMIT 1) last
        WHERE s.name = ? AND last.type IS NOT NULL""",
        nextSeq.getAsLong(),
        StatusCodeNumbers.name(StatusCodeNumbers.DATA_LOST),
        server);
  }
}
