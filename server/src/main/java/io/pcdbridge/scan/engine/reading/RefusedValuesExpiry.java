package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.engine.request.DeviceRead;
import io.pcdbridge.scan.engine.request.DeviceRequests;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns Bad all values of a device that has begun to refuse every read, in the same time as if it
 * were silent. Its other polls may not get their turn by then, while the cause is being searched
 * for.
 */
public final class RefusedValuesExpiry {
  private final Loop loop;
  private final DeviceRequests requests;
  private final Watchers watchers;
  private final Runnable expire;
  private Loop.@Nullable Timer timer;
  private long expiresAt;

  public RefusedValuesExpiry(
      Loop loop, DeviceRequests requests, Watchers watchers, Runnable expire) {
    this.watchers = watchers;
    this.loop = loop;
    this.requests = requests;
    this.expire = expire;
  }

  /** A poll that used to work was refused. The others are tried at once, until one is answered. */
  public void refused(long timeLeft, Supplier<List<Span>> others) {
    if (timer == null) {
      timer = loop.schedule(timeLeft, this::timeIsUp);
      expiresAt = loop.nanoTime() + timeLeft;
      tryNext(others.get().iterator());
    }
  }

  /** The device has served a read, or is gone. */
  public void clear() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }

  private void tryNext(Iterator<Span> others) {
    if (timer != null && others.hasNext()) {
      Span poll = others.next();
      requests.enqueue(
          DeviceRead.trial(
              poll,
              end -> {
                if (end instanceof DeviceRead.Refused) {
                  watchers.expireUnlessConfirmed(poll, Math.max(0, expiresAt - loop.nanoTime()));
                  tryNext(others);
                }
              }));
    }
  }

  private void timeIsUp() {
    timer = null;
    expire.run();
  }
}
