package io.pcdbridge.commissioning;

import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.link.SystemLinks;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** The links and the clock of a session: real ones, or simulated ones in tests. */
interface LinksAndClock extends Links, AutoCloseable {
  long nanoTime();

  /** Lets a moment pass. */
  void idle();

  @Override
  void close();

  /** This host's ports, sockets and clock. */
  final class Real implements LinksAndClock {
    private static final long MOMENT = Duration.ofMillis(1).toNanos();

    private final SystemLinks links = new SystemLinks();

    @Override
    public Attachment attach(String channel, LinkSettings settings) {
      return links.attach(channel, settings);
    }

    @Override
    public long nanoTime() {
      return System.nanoTime();
    }

    @Override
    public void idle() {
      LockSupport.parkNanos(MOMENT);
    }

    @Override
    public void close() {
      links.close();
    }
  }
}
