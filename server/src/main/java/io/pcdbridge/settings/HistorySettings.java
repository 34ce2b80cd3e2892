package io.pcdbridge.settings;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * The {@code history} block.
 *
 * @param enabled whether the block is there, or any tag has {@code history} or {@code alarm}
 * @param directory holds the SQLite files, or what waits for the database
 * @param maxBytes the most that the directory may hold
 */
public record HistorySettings(
    boolean enabled, Path directory, Duration keep, long maxBytes, Optional<Database> database) {
  public static final Duration USUAL_KEEP = Duration.ofDays(30);
  public static final Duration FOREVER = Duration.ofDays(365_000);
  public static final long USUAL_MAX_BYTES = 2_000_000_000L;

  /**
   * A PostgreSQL database.
   *
   * @param server the name under which this server's rows are kept apart from those of others;
   *     empty to take the host's name
   * @param ofPair whether the two servers of a pair record under that name in turn
   */
  public record Database(String url, String user, String password, String server, boolean ofPair) {
    public Database(String url, String user, String password, String server) {
      this(url, user, password, server, false);
    }

    @Override
    public String toString() {
      return url.split("\\?", 2)[0];
    }
  }

  /** For a server of this pair. Both take the pair's name in a database, unless one is given. */
  public HistorySettings inPair(String name) {
    return new HistorySettings(
        enabled,
        directory,
        keep,
        maxBytes,
        database.map(
            own ->
                new Database(
                    own.url,
                    own.user,
                    own.password,
                    own.server.isEmpty() ? name : own.server,
                    true)));
  }

  public static HistorySettings off(Path dataDir) {
    return new HistorySettings(
        false, dataDir.resolve("history"), USUAL_KEEP, USUAL_MAX_BYTES, Optional.empty());
  }
}
