package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.line.TrafficTap;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Those who watch a channel's traffic. */
final class TraceListeners implements TrafficTap {
  private static final Logger LOG = LoggerFactory.getLogger(TraceListeners.class);

  private final Loop loop;
  private final List<Consumer<Trace>> listeners = new CopyOnWriteArrayList<>();

  TraceListeners(Loop loop) {
    this.loop = loop;
  }

  Watch add(Consumer<Trace> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  @Override
  public boolean observed() {
    return !listeners.isEmpty();
  }

  @Override
  public void passed(Trace.Kind kind, byte[] bytes, String meaning) {
    var trace = new Trace(loop.epochMillis(), kind, bytes, meaning);
    for (Consumer<Trace> listener : listeners) {
      try {
        listener.accept(trace);
      } catch (RuntimeException | Error e) {
        LOG.error("A listener to a channel's traffic failed", e);
      }
    }
  }
}
