package io.pcdbridge.runtime.pair;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.redundancy.HandoverOutcome;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.DeviceStatus;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands over when the active server reaches no device, since the fault may be in its own cable or
 * adapter. It may as well be in the plant, so a server that gets the role straight back keeps it
 * until it has reached a device again.
 */
public final class SilenceHandover {
  private static final Logger LOG = LoggerFactory.getLogger(SilenceHandover.class);
  private static final long CHECK_INTERVAL = Duration.ofMillis(500).toNanos();

  /** Time enough for a server to find that a device is silent. */
  private static final long CHECKS_TO_NOTICE = Duration.ofMinutes(1).toNanos() / CHECK_INTERVAL;

  private final Loop loop;
  private final Pair pair;
  private final Supplier<List<DeviceStatus>> devices;
  private final long checksToWait;

  /** Counted, and not timed, so that a freeze of this host is no silence of the plant. */
  private long silentChecks;

  private long standbyChecks;
  private boolean handedOver;

  private SilenceHandover(
      Loop loop, Pair pair, Supplier<List<DeviceStatus>> devices, Duration after) {
    this.loop = loop;
    this.pair = pair;
    this.devices = devices;
    checksToWait = after.toNanos() / CHECK_INTERVAL;
  }

  /** Watches for as long as the loop runs. */
  public static void start(
      Loop loop, Pair pair, Supplier<List<DeviceStatus>> devices, Duration after) {
    loop.execute(new SilenceHandover(loop, pair, devices, after)::check);
  }

  private void check() {
    loop.schedule(CHECK_INTERVAL, this::check);
    standbyChecks = pair.isActive() ? 0 : standbyChecks + 1;
    if (pair.status().partner().isEmpty() || standbyChecks > checksToWait + CHECKS_TO_NOTICE) {
      // If the role comes back now, that does not show that the partner reaches no device either.
      handedOver = false;
    }
    List<DeviceStatus> now = pair.isActive() ? devices.get() : List.of();
    if (now.stream().anyMatch(DeviceStatus::online)) {
      silentChecks = 0;
      handedOver = false;
    } else if (now.stream().noneMatch(DeviceStatus::hasFailed)) {
      silentChecks = 0;
    } else if (++silentChecks > checksToWait
        && !handedOver
        && pair.status().partner().isPresent()) {
      silentChecks = 0;
      handedOver = true;
      pair.handOver("no device answers this server, so the partner tries")
          .thenAccept(outcome -> loop.execute(() -> ended(outcome)));
    }
  }

  private void ended(HandoverOutcome outcome) {
    if (!outcome.done()) {
      LOG.warn("no device answers, and the partner could not take over: {}", outcome.message());
      handedOver = false;
    }
  }
}
