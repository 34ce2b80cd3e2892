package io.pcdbridge.core.time;

import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** For tasks that are repeated: an executor drops one for good, and silently, once it throws. */
public final class Unfailing {
  private static final Logger LOG = LoggerFactory.getLogger(Unfailing.class);

  private Unfailing() {}

  /** The task, with whatever it throws logged as a failure of {@code what}. */
  public static Runnable task(String what, Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException | Error e) {
        LOG.error("{} failed, and will be tried again", what, e);
      }
    };
  }
}
