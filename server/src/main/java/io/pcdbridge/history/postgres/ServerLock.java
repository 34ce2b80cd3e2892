package io.pcdbridge.history.postgres;

import static io.pcdbridge.history.postgres.Database.number;
import static io.pcdbridge.history.postgres.Database.update;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The lock on a server's row, with which each transaction that changes its history begins. A holder
 * that is frozen, or whose host has failed, must not keep it from its partner or its own next run.
 *
 * @param patience how long a holder may keep the database waiting
 */
record ServerLock(Connection connection, String server, Duration patience) {
  private static final Logger LOG = LoggerFactory.getLogger(ServerLock.class);
  private static final String LOCK_NOT_AVAILABLE = "55P03";
  private static final int TRIES_IN_PATIENCE = 5;

  static ServerLock of(Connection connection, String server, boolean ofPair) {
    return new ServerLock(connection, server, Duration.ofSeconds(ofPair ? 10 : 60));
  }

  /** Begins a transaction that holds the lock, and returns the row's {@code next_seq}. */
  long take() throws SQLException {
    for (int tries = 1; ; tries++) {
      try {
        return tryToTake();
      } catch (SQLException e) {
        if (!LOCK_NOT_AVAILABLE.equals(e.getSQLState())) {
          throw e;
        }
        connection.rollback();
        if (!endStalledHolder() && tries > 2 * TRIES_IN_PATIENCE) {
          throw new SQLException(
              "another session keeps the row of `%s` in pcdbridge_servers locked; pg_stat_activity shows which"
                  .formatted(server),
              e);
        }
      }
    }
  }

  /** Has the database end this transaction if we fall silent between two statements. */
  void limitIdleTime() throws SQLException {
    update(connection, "SET LOCAL idle_in_transaction_session_timeout = " + patience.toMillis());
  }

  private long tryToTake() throws SQLException {
    limitIdleTime();
    update(connection, "SET LOCAL lock_timeout = " + patience.toMillis() / TRIES_IN_PATIENCE);
    long nextSeq =
        number(
            connection, "SELECT next_seq FROM pcdbridge_servers WHERE name = ? FOR UPDATE", server);
    update(connection, "SET LOCAL lock_timeout = DEFAULT");
    return nextSeq;
  }

  /**
   * No timeout of the database ends a session that stalls within a statement, as in a COPY. What it
   * was delivering is still in its outbox.
   */
  private boolean endStalledHolder() throws SQLException {
    long ended =
        number(
            connection,
            """
            SELECT count(pg_terminate_backend(a.pid)) FROM pcdbridge_servers s
            JOIN pg_stat_activity a ON a.backend_xid = s.xmax
            WHERE s.name = ? AND a.usename = session_user
              AND a.application_name = current_setting('application_name')
              AND a.wait_event = 'ClientRead'
              AND a.state_change < clock_timestamp() - ? * interval '1 millisecond'""",
            server,
            patience.toMillis());
    connection.commit();
    if (ended > 0) {
      LOG.warn(
          "ended a database session that stood still in a delivery for `{}`; its server is frozen or has failed",
          server);
    }
    return ended > 0;
  }
}
