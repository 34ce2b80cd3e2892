package io.pcdbridge.scan.engine.health;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.line.ExchangeResult;
import java.util.Collection;
import java.util.List;

/** Whether all stations are silent on the link in use. */
final class StationSilence {
  private final Loop loop;
  private final int attempts;
  private final Collection<? extends MonitoredDevice> devices;
  private int inARow;
  private long answeredAt;
  private String last = "";

  StationSilence(Loop loop, int attempts, Collection<? extends MonitoredDevice> devices) {
    this.loop = loop;
    this.attempts = attempts;
    this.devices = devices;
    answeredAt = loop.nanoTime() - Backoff.LONGEST;
  }

  /** Says whether anything has changed. */
  boolean note(ExchangeResult ending) {
    String silence = ending.silence();
    if (silence != null) {
      last = silence;
      inARow += inARow < Integer.MAX_VALUE ? 1 : 0;
      if (inARow == attempts) {
        // A station that nobody reads would not be asked for another ten seconds.
        devices.stream().filter(each -> !isUnanswered(each)).forEach(MonitoredDevice::probeSoon);
      }
      return true;
    }
    if (!(ending instanceof ExchangeResult.Replied)) {
      return false;
    }
    boolean any = inARow > 0;
    answered();
    return any;
  }

  void answered() {
    inARow = 0;
    answeredAt = loop.nanoTime();
  }

  long answeredAt() {
    return answeredAt;
  }

  /** Each has left its last request unanswered, and more were lost than one wrong address costs. */
  boolean isTotal() {
    if (inARow == 0) {
      return false;
    }
    List<? extends MonitoredDevice> counted = counted();
    return !counted.isEmpty()
        && counted.stream().allMatch(StationSilence::isUnanswered)
        && (inARow > attempts || areAllOffline());
  }

  boolean areAllOffline() {
    return counted().stream().allMatch(device -> device.health().isDown());
  }

  String cause() {
    return "no station answers (" + last + ")";
  }

  /** A station that cannot be asked speaks for the link only for a while after an answer. */
  private List<? extends MonitoredDevice> counted() {
    boolean lately = loop.nanoTime() - answeredAt < Backoff.LONGEST;
    return devices.stream()
        .filter(
            device ->
                isUnanswered(device)
                    || (lately && device.health().everHeard())
                    || device.linkTest(0) != null)
        .toList();
  }

  private static boolean isUnanswered(MonitoredDevice device) {
    return device.health().isDown() || device.isInDoubt();
  }
}
