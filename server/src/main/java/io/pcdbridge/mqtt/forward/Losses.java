package io.pcdbridge.mqtt.forward;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts the changes that will never be sent. The first loss is logged at once, and further ones as
 * a sum every ten minutes. May be used from any thread.
 */
final class Losses {
  private static final Logger LOG = LoggerFactory.getLogger(Losses.class);
  private static final long BETWEEN_LINES = Duration.ofMinutes(10).toNanos();

  enum Cause {
    FULL_BUFFER("the buffer is full, so the oldest go; bring the broker back, or raise `buffer`"),
    NO_DISK("neither the broker nor the disk took them, and the memory for them is full"),
    NOT_SAVED("they could not be written to the disk before the stop"),
    CHANGED_TAG("their tags are no longer published, or have another type now"),
    DAMAGE("their file was damaged or removed");

    private final String words;

    Cause(String words) {
      this.words = words;
    }
  }

  private final String broker;
  private final Map<Cause, Long> unlogged = new EnumMap<>(Cause.class);
  private final Map<Cause, Long> loggedAt = new EnumMap<>(Cause.class);
  private long total;
  private long byFullBuffer;

  Losses(String broker) {
    this.broker = broker;
  }

  synchronized void add(Cause cause, long changes) {
    if (changes > 0) {
      total += changes;
      byFullBuffer += cause == Cause.FULL_BUFFER ? changes : 0;
      unlogged.merge(cause, changes, Long::sum);
    }
  }

  synchronized long total() {
    return total;
  }

  synchronized long byFullBuffer() {
    return byFullBuffer;
  }

  synchronized void logWhatIsDue(long now) {
    for (Cause cause : Cause.values()) {
      Long last = loggedAt.get(cause);
      if (unlogged.containsKey(cause) && (last == null || now - last >= BETWEEN_LINES)) {
        loggedAt.put(cause, now);
        log(cause);
      }
    }
  }

  synchronized void logAll() {
    for (Cause cause : Cause.values()) {
      log(cause);
    }
  }

  private void log(Cause cause) {
    Long changes = unlogged.remove(cause);
    if (changes != null) {
      LOG.warn("mqtt {}: {} changes are lost: {}", broker, changes, cause.words);
    }
  }
}
