package io.pcdbridge.history.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class ServerLockTest {
  private final TestDatabase database = new TestDatabase();
  private Connection holder;
  private Connection successor;

  @BeforeEach
  void connect() throws SQLException {
    holder = database.connect();
    successor = database.connect();
    successor.setAutoCommit(false);
    new TableWriter(holder, "site", true, () -> {});
    database.query("UPDATE pcdbridge_servers SET next_seq = 7");
  }

  @AfterEach
  void disconnect() {
    Database.drop(holder);
    Database.drop(successor);
  }

  @Test
  void aServerThatIsFrozenInACopyLosesTheLock() throws SQLException {
    ServerLock.of(holder, "site", false).take();
    Database.update(holder, "UPDATE pcdbridge_servers SET next_seq = 8");
    holder.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY pcdbridge_samples FROM STDIN");

    new TableWriter(successor, "site", true, () -> {});
    assertThat(new ServerLock(successor, "site", Duration.ofMillis(500)).take()).isEqualTo(7);
  }

  @Test
  void anotherProgramKeepsItsSession() throws SQLException {
    Database.update(holder, "SET application_name = psql");
    Database.update(holder, "UPDATE pcdbridge_servers SET next_seq = 8");

    assertThatThrownBy(new ServerLock(successor, "site", Duration.ofMillis(100))::take)
        .hasMessageContaining("another session keeps the row of `site`");
    holder.commit();
    assertThat(database.query("SELECT next_seq FROM pcdbridge_servers")).containsExactly("8");
  }

  @Test
  void aUserWhoMayNotMakeThePairsTableIsToldSo() throws SQLException {
    String schema = database.query("SELECT current_schema()").get(0);
    database.query(
        """
        DROP TABLE pcdbridge_periods;
        CREATE ROLE user_of_%1$s;
        GRANT USAGE ON SCHEMA %1$s TO user_of_%1$s;
        GRANT ALL ON ALL TABLES IN SCHEMA %1$s TO user_of_%1$s"""
            .formatted(schema));
    Database.update(successor, "SET ROLE user_of_" + schema);

    new TableWriter(successor, "alone", false, () -> {});
    assertThatThrownBy(() -> new TableWriter(successor, "site", true, () -> {}))
        .hasMessageContaining("a pair needs the table pcdbridge_periods");
  }
}
