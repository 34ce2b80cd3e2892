package io.pcdbridge.history.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.settings.HistorySettings;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Connects to the database, makes our tables, and says what went wrong. */
record Database(HistorySettings.Database settings) {
  private static final int VERSION = 1;
  private static final long EARLIEST = Instant.parse("0001-01-02T00:00:00Z").toEpochMilli();
  private static final long LATEST = Instant.parse("9999-12-30T00:00:00Z").toEpochMilli();

  /** Any number that other programs are unlikely to lock. */
  private static final long SCHEMA_LOCK = 0x7063646272696467L;

  /** The URL's own options win over these. */
  Connection connect() throws SQLException {
    var options = new Properties();
    if (!settings.user().isEmpty()) {
      options.setProperty("user", settings.user());
    }
    if (!settings.password().isEmpty()) {
      options.setProperty("password", settings.password());
    }
    options.setProperty("ApplicationName", "pcdbridge");
    options.setProperty("connectTimeout", "5");
    options.setProperty("loginTimeout", "10");
    options.setProperty("socketTimeout", "60");
    options.setProperty("tcpKeepAlive", "true");
    Connection connection = new org.postgresql.Driver().connect(settings.url(), options);
    if (connection == null) {
      throw new SQLException("`history.database.url` is no URL of PostgreSQL");
    }
    return connection;
  }

  /** Whether our tables are there. Throws if a later release has made them. */
  static boolean hasTables(Connection connection) throws SQLException {
    if (text(connection, "SELECT to_regclass('pcdbridge_format')") == null) {
      return false;
    }
    String version = text(connection, "SELECT max(version) FROM pcdbridge_format");
    if (!String.valueOf(VERSION).equals(version)) {
      throw new SQLException(
          "its tables have format version %s, and this pcdbridge knows only %d; install a later release"
              .formatted(version, VERSION));
    }
    return true;
  }

  /** Within a transaction. Several servers may start at once. */
  static void requireTables(Connection connection) throws SQLException {
    String encoding = text(connection, "SHOW server_encoding");
    if (!"UTF8".equals(encoding) && !"SQL_ASCII".equals(encoding)) {
      throw new SQLException(
          "its encoding " + encoding + " cannot hold every name; create it with ENCODING 'UTF8'");
    }
    text(connection, "SELECT pg_advisory_xact_lock(?)", SCHEMA_LOCK);
    if (!hasTables(connection)) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(script("schema.sql"));
      }
    }
  }

  static PreparedStatement prepare(Connection connection, String sql, Object... parameters)
      throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }

  /** The first column of the first row; null if there is none. */
  static @Nullable String text(Connection connection, String sql, Object... parameters)
      throws SQLException {
    try (PreparedStatement statement = prepare(connection, sql, parameters);
        ResultSet rows = statement.executeQuery()) {
      return rows.next() ? rows.getString(1) : null;
    }
  }

  static long number(Connection connection, String sql, Object... parameters) throws SQLException {
    String text = text(connection, sql, parameters);
    return text == null ? 0 : Long.parseLong(text);
  }

  static int update(Connection connection, String sql, Object... parameters) throws SQLException {
    try (PreparedStatement statement = prepare(connection, sql, parameters)) {
      return statement.executeUpdate();
    }
  }

  /** Brought within the years that every tool can show. */
  static OffsetDateTime time(long epochMillis) {
    return Instant.ofEpochMilli(Math.max(EARLIEST, Math.min(LATEST, epochMillis)))
        .atOffset(ZoneOffset.UTC);
  }

  /** SQL for a column's time in milliseconds since 1970. */
  static String millis(String column) {
    return "(date_part('epoch', " + column + ") * 1000)::bigint";
  }

  /** Never waits for the other side. */
  static void drop(@Nullable Connection connection) {
    try {
      if (connection != null) {
        connection.abort(Runnable::run);
      }
    } catch (SQLException alreadyGone) {
      // Nothing is left to close.
    }
  }

  String explain(SQLException e) {
    String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    if (e.getCause() instanceof UnknownHostException) {
      cause = "its host name is not known";
    } else if (e.getCause() instanceof IOException io && !cause.contains("refused")) {
      cause = cause + " " + Objects.requireNonNullElse(io.getMessage(), "");
    }
    // The driver repeats a URL that it cannot parse, and that may hold a password.
    cause = cause.replace(settings.url(), settings.toString()).strip().replaceFirst("\\.$", "");
    return "the database %s cannot be used: %s".formatted(settings, cause);
  }

  static String script(String name) {
    try (InputStream sql = Database.class.getResourceAsStream(name)) {
      return new String(Objects.requireNonNull(sql).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
