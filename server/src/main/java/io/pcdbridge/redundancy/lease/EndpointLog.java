package io.pcdbridge.redundancy.lease;

import io.pcdbridge.redundancy.EndpointHealth;
import io.pcdbridge.text.SafeText;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each cause of a member's outage once, also if it serves some requests and not others. */
final class EndpointLog {
  private static final Logger LOG = LoggerFactory.getLogger(EndpointLog.class);
  private static final Duration SOUND_AFTER = Duration.ofSeconds(3);
  private static final int MOST_CAUSES = 10;

  private final Map<String, Outage> outages = new HashMap<>();

  private static final class Outage {
    final Set<String> causes = new HashSet<>();
    long lastSeenNanos;
  }

  void saw(EndpointHealth endpoint, long nanoTime) {
    String url = endpoint.url();
    if (endpoint.hasFailed()) {
      Outage outage = outages.computeIfAbsent(url, unused -> new Outage());
      outage.lastSeenNanos = nanoTime;
      if (outage.causes.size() < MOST_CAUSES && outage.causes.add(endpoint.fault())) {
        LOG.warn("etcd at {}: {}", url, SafeText.line(endpoint.fault()));
      }
      return;
    }
    Outage outage = outages.get(url);
    if (outage != null && nanoTime - outage.lastSeenNanos > SOUND_AFTER.toNanos()) {
      outages.remove(url);
      LOG.info("etcd at {} answers again", url);
    }
  }
}
