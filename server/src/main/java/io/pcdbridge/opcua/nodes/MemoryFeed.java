package io.pcdbridge.opcua.nodes;

import io.pcdbridge.core.time.Unfailing;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.jspecify.annotations.Nullable;

/** Anything that needs no device: an attribute, a property, a status variable or a refusal. */
final class MemoryFeed extends Feed {
  private static final long FASTEST_MILLIS = 100;

  private final Supplier<DataValue> source;
  private @Nullable Future<?> sampling;

  MemoryFeed(DataItem item, Supplier<DataValue> source) {
    super(item);
    this.source = source;
  }

  void sample() {
    push(source.get());
  }

  void keepSampling(ScheduledExecutorService timer) {
    long millis = Math.max(FASTEST_MILLIS, (long) item.getSamplingInterval());
    sampling =
        timer.scheduleWithFixedDelay(
            Unfailing.task("sampling a node", this::sample), millis, millis, TimeUnit.MILLISECONDS);
  }

  @Override
  void stop() {
    if (sampling != null) {
      sampling.cancel(false);
    }
  }
}
