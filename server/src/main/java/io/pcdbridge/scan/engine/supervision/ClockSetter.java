package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Result;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a device's clock on local time, and writes only when it is too far off. */
final class ClockSetter implements Watch {
  private static final Logger LOG = LoggerFactory.getLogger(ClockSetter.class);
  private static final Duration RETRY = Duration.ofSeconds(10);

  /** The time is fixed when the telegram is made, so it must not wait long for the line. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private final LiveDevice device;
  private final Supervision.ClockSync settings;
  private final Loop loop;
  private Loop.Timer timer = Loop.Timer.NONE;
  private volatile @Nullable Duration drift;
  private boolean complained;
  private boolean closed;

  ClockSetter(LiveDevice device, Supervision.ClockSync settings, Loop loop) {
    this.device = device;
    this.settings = settings;
    this.loop = loop;
    check(true);
  }

  /** From any thread. */
  @Nullable Duration drift() {
    return drift;
  }

  @Override
  public void close() {
    closed = true;
    timer.cancel();
  }

  private void check(boolean maySet) {
    device
        .read(List.of(settings.clock()), Duration.ZERO)
        .thenAccept(samples -> compare(samples.get(0), maySet));
  }

  private void compare(Sample sample, boolean maySet) {
    // In local times, not instants: an hour that a change of season skips or repeats has no
    // instant.
    Duration ahead =
        sample.value() instanceof LocalDateTime shown
            ? Duration.between(localTime(sample.epochMillis()), shown)
            : null;
    drift = ahead;
    if (ahead == null && sample.quality() != Quality.SENSOR_FAILURE) {
      checkIn(RETRY);
    } else if (ahead != null && ahead.abs().compareTo(settings.maxDrift()) <= 0) {
      complained = false;
      checkIn(settings.interval());
    } else if (!maySet) {
      complain("it still shows another time");
    } else if (!closed) {
      device
          .call(settings.set(), List.of(localTime(loop.epochMillis() + 500)), PATIENCE)
          .thenAccept(result -> afterSetting(result, ahead));
    }
  }

  private void afterSetting(Result result, @Nullable Duration ahead) {
    switch (result.quality()) {
      case GOOD, TIMEOUT -> {
        if (!complained) {
          LOG.info(
              "Setting the clock of device {}, which {}",
              device.config().name(),
              ahead == null ? "showed no valid time" : "was off by " + ahead.toSeconds() + " s");
        }
        check(false);
      }
      case NO_COMMUNICATION -> checkIn(RETRY);
      default -> complain(result.cause());
    }
  }

  private void complain(String why) {
    if (!complained && !closed) {
      complained = true;
      LOG.warn("The clock of device {} cannot be set: {}", device.config().name(), why);
    }
    checkIn(settings.interval());
  }

  /** After the wait, or right after the next change to or from summer time if that is sooner. */
  private void checkIn(Duration wait) {
    Instant now = Instant.ofEpochMilli(loop.epochMillis());
    ZoneOffsetTransition change =
        device.config().zone().getRules().nextTransition(now.minusSeconds(1));
    Duration untilChange =
        change == null ? wait : Duration.between(now, change.getInstant().plusSeconds(1));
    if (!closed) {
      timer =
          loop.schedule(
              Collections.min(List.of(wait, settings.interval(), untilChange)).toNanos(),
              () -> check(true));
    }
  }

  private LocalDateTime localTime(long epochMillis) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(epochMillis), device.config().zone())
        .truncatedTo(ChronoUnit.SECONDS);
  }
}
