package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.postgres.Database.number;
import static io.pcdbridge.history.postgres.Database.time;
import static io.pcdbridge.history.postgres.Database.update;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;

/**
 * One round of removing this server's rows that are older than {@code keep}. It goes in small
 * steps, between which new samples can be delivered.
 */
final class Expiry {
  private static final int ROWS_AT_ONCE = 50_000;

  private final ServerLock lock;
  private final Connection connection;
  private final String server;
  private final long before;
  private long tag;

  /**
   * The present is what both machines' clocks have reached, and at most a day after that of the
   * last round. So a clock that jumps ahead does not empty the tables.
   */
  Expiry(ServerLock lock, long nowMillis, Duration keep) throws SQLException {
    this.lock = lock;
    connection = lock.connection();
    server = lock.server();
    lock.take();
    long present =
        number(
            connection,
            "UPDATE pcdbridge_servers SET expiry_clock = least(?, now(), expiry_clock + interval '24 hours') WHERE name = ? RETURNING "
                + Database.millis("expiry_clock"),
            time(nowMillis),
            server);
    before = present - keep.toMillis();
    update(
        connection,
        "DELETE FROM pcdbridge_events WHERE server = ? AND time < ?",
        server,
        time(before));
    // The note on the newest file stays, since that file may still be on our disk.
    update(
        connection,
        """
        DELETE FROM pcdbridge_deliveries WHERE server = ? AND time < ?
        AND time < (SELECT max(time) - interval '7 days' FROM pcdbridge_deliveries WHERE server = ?)""",
        server,
        time(before),
        server);
    tag = tagAfter(0);
    connection.commit();
  }

  /** Returns whether there is more to do. Each tag keeps the value that it had at the limit. */
  boolean step() throws SQLException {
    lock.take();
    int removed =
        update(
            connection,
            """
            DELETE FROM pcdbridge_samples WHERE tag_id = ? AND (time, seq) IN (
              SELECT time, seq FROM pcdbridge_samples WHERE tag_id = ? AND time <
                (SELECT max(time) FROM pcdbridge_samples WHERE tag_id = ? AND time <= ?)
              ORDER BY time, seq LIMIT ?)
            AND time < ?""",
            tag,
            tag,
            tag,
            time(before),
            ROWS_AT_ONCE,
            time(before));
    if (removed < ROWS_AT_ONCE) {
      tag = tagAfter(tag);
    }
    connection.commit();
    return tag != 0;
  }

  private long tagAfter(long id) throws SQLException {
    return number(
        connection,
        "SELECT id FROM pcdbridge_tags WHERE server = ? AND id > ? ORDER BY id LIMIT 1",
        server,
        id);
  }
}
