package io.pcdbridge.opcua.security;

import io.pcdbridge.text.SafeText;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Warnings that any client can cause, even without a login. Each is logged once in ten minutes,
 * their number is bounded, and what the client wrote cannot break the line.
 */
public final class ClientWarnings {
  private static final Logger LOG = LoggerFactory.getLogger("io.pcdbridge.opcua.clients");
  private static final long PERIOD_NANOS = TimeUnit.MINUTES.toNanos(10);
  private static final int MOST_PER_PERIOD = 500;
  private static final int LONGEST_QUOTE = 200;

  private final Set<String> said = new HashSet<>();
  private long periodStart = System.nanoTime();

  public void warn(String message) {
    warn(message, null);
  }

  public synchronized void warn(String message, @Nullable Throwable cause) {
    if (System.nanoTime() - periodStart > PERIOD_NANOS) {
      said.clear();
      periodStart = System.nanoTime();
    }
    if (said.size() < MOST_PER_PERIOD && said.add(message)) {
      LOG.warn(message, cause);
      if (said.size() == MOST_PER_PERIOD) {
        LOG.warn("too many warnings about clients; no more are logged for up to ten minutes");
      }
    }
  }

  /** A client's text, shortened and in quotes. */
  public static String quote(@Nullable String text) {
    return SafeText.json(SafeText.shorten(String.valueOf(text), LONGEST_QUOTE));
  }
}
