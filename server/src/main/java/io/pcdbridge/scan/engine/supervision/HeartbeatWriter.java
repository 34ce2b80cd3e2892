package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a device that the server, and if wanted its SCADA, is alive. */
final class HeartbeatWriter {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatWriter.class);

  /** The highest count that is positive in every kind of word. */
  private static final int HIGHEST = Short.MAX_VALUE;

  private final LiveDevice device;
  private final Loop loop;
  private Loop.Timer timer = Loop.Timer.NONE;
  private volatile @Nullable Long rearmedAt;
  private volatile boolean beating;
  private boolean writing;
  private boolean refused;
  private int count = 1;

  HeartbeatWriter(LiveDevice device, Loop loop) {
    this.device = device;
    this.loop = loop;
  }

  /** From any thread. */
  void rearm() {
    rearmedAt = loop.nanoTime();
  }

  /** From any thread. */
  boolean isBeating() {
    return beating;
  }

  void start(Supervision.Heartbeat settings) {
    timer = loop.schedule(settings.interval().toNanos(), () -> start(settings));
    Duration armedFor = armedFor(settings);
    boolean armed = !armedFor.isNegative();
    if (beating && !armed) {
      LOG.warn("Device {} gets no more heartbeat: no client has re-armed it in time", name());
    }
    beating = armed;
    if (armed && !writing) {
      writing = true;
      Object value =
          settings.tag().codec().type() == ValueType.BOOLEAN ? count % 2 == 1 : (Object) count;
      // A beat that has to wait must not go out once the client is overdue.
      device
          .write(List.of(new Write(settings.tag(), value)), armedFor)
          .thenAccept(results -> written(results.get(0)));
    }
  }

  void stop() {
    timer.cancel();
    beating = false;
  }

  private Duration armedFor(Supervision.Heartbeat settings) {
    Long since = rearmedAt;
    if (settings.rearmWithin() == null) {
      return settings.interval();
    }
    return since == null
        ? Duration.ofNanos(-1)
        : settings.rearmWithin().minusNanos(loop.nanoTime() - since);
  }

  private void written(Result result) {
    writing = false;
    if (result.quality() == Quality.GOOD) {
      // From the highest, which is odd, to 0, so that a toggled bit never repeats.
      count = count == HIGHEST ? 0 : count + 1;
      refused = false;
    } else if (result.quality() != Quality.NO_COMMUNICATION
        && result.quality() != Quality.TIMEOUT
        && !refused) {
      refused = true;
      LOG.warn("Device {} does not take its heartbeat: {}", name(), result.cause());
    }
  }

  private String name() {
    return device.config().name();
  }
}
