package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs when a line begins to carry less than is asked of it, and when that ends. */
final class OverloadLog {
  private static final Logger LOG = LoggerFactory.getLogger(OverloadLog.class);
  private static final long ONSET = Duration.ofSeconds(3).toNanos();
  private static final long CALM = Duration.ofSeconds(60).toNanos();

  private final String channel;
  private final Loop loop;
  private Loop.Timer calm = Loop.Timer.NONE;
  private boolean overrunning;
  private boolean reported;
  private long since;
  private long latest;
  private int count;

  OverloadLog(String channel, Loop loop) {
    this.channel = channel;
    this.loop = loop;
  }

  void overrun() {
    latest = loop.nanoTime();
    if (!overrunning) {
      overrunning = true;
      since = latest;
      count = 0;
      calm = loop.schedule(CALM, this::checkCalm);
    }
    if (++count >= 10 && latest - since >= ONSET && !reported) {
      reported = true;
      LOG.warn(
          "Channel {} cannot carry all that is subscribed, so every scan slows in proportion; "
              + "sample less often, or see the load with `pcdbridge check`",
          channel);
    }
  }

  void close() {
    calm.cancel();
  }

  private void checkCalm() {
    long quiet = loop.nanoTime() - latest;
    if (quiet < CALM) {
      calm = loop.schedule(CALM - quiet, this::checkCalm);
      return;
    }
    if (reported) {
      LOG.info("Channel {} keeps up with its subscriptions again", channel);
    }
    overrunning = false;
    reported = false;
  }
}
