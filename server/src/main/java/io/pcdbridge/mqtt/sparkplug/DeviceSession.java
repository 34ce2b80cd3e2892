package io.pcdbridge.mqtt.sparkplug;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.mqtt.ValueChange;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload.Metric;

/** The births, data and deaths of one device, from one birth of the node to the next. */
final class DeviceSession {
  private enum State {
    DEAD,
    BORN,
    /** Silent, but born so that its old changes can be sent. None of its live values is good. */
    BORN_FOR_HISTORY,
    /** The broker does not take its birth, and so gets nothing of it. */
    TOO_LARGE
  }

  private final DeviceMetrics device;
  private final NodeMessages messages;
  private final boolean takesCommands;
  private final Clock clock;
  private State state = State.DEAD;
  private boolean hadHistory;

  DeviceSession(DeviceMetrics device, NodeMessages messages, boolean takesCommands, Clock clock) {
    this.device = device;
    this.messages = messages;
    this.takesCommands = takesCommands;
    this.clock = clock;
  }

  void start() {
    device.takePresentValues();
    if (!device.isSilent()) {
      birth(State.BORN);
    }
  }

  boolean isTooLarge() {
    return state == State.TOO_LARGE;
  }

  void live(List<ValueChange> changes) {
    int taken = state == State.DEAD ? takeIntoBirth(changes) : 0;
    if (!isBorn()) {
      return;
    }
    long now = clock.millis();
    List<Metric> data = new ArrayList<>();
    for (ValueChange change : changes.subList(taken, changes.size())) {
      TagMetric metric = metricOf(change);
      long before = metric.sentTime();
      device.take(metric, change);
      Metric next = metric.live(now);
      if (next.getTimestamp() < before) {
        // The clock was set back. Sorted into one message, the tag's older value would be its last.
        sendInTimeOrder(data);
      }
      data.add(next);
    }
    sendInTimeOrder(data);
    if (!device.isSilent()) {
      state = State.BORN;
    } else if (state == State.BORN) {
      end();
    }
  }

  /** Each change must fit its metric. A host takes no data of a dead device. */
  void historical(List<ValueChange> changes) {
    if (state == State.DEAD) {
      birth(State.BORN_FOR_HISTORY);
    }
    if (isBorn()) {
      hadHistory = true;
      messages.deviceData(
          device.id(), changes.stream().map(old -> metricOf(old).historical(old)).toList());
    }
  }

  /** Lets a silent device die again, if it has had no old changes since the last call. */
  void endIfHistoryIsOver() {
    if (state == State.BORN_FOR_HISTORY && !hadHistory) {
      end();
    }
    hadHistory = false;
  }

  void end() {
    if (isBorn()) {
      messages.deviceDeath(device.id());
      state = State.DEAD;
    }
  }

  /** Takes changes up to one that would replace an unsent answer, and gives their number. */
  private int takeIntoBirth(List<ValueChange> changes) {
    int taken = 0;
    for (ValueChange change : changes) {
      TagMetric metric = metricOf(change);
      if (DeviceMetrics.isAnswer(metric.quality())) {
        break;
      }
      device.take(metric, change);
      taken++;
    }
    if (!device.isSilent()) {
      birth(State.BORN);
    }
    return taken;
  }

  private void birth(State born) {
    long now = clock.millis();
    List<Metric> metrics =
        device.all().stream().map(metric -> metric.birth(now, takesCommands)).toList();
    state = messages.deviceBirth(device.id(), metrics) ? born : State.TOO_LARGE;
  }

  private void sendInTimeOrder(List<Metric> data) {
    if (!data.isEmpty()) {
      data.sort(Comparator.comparingLong(Metric::getTimestamp));
      messages.deviceData(device.id(), data);
      data.clear();
    }
  }

  private boolean isBorn() {
    return state == State.BORN || state == State.BORN_FOR_HISTORY;
  }

  private TagMetric metricOf(ValueChange change) {
    return requireNonNull(device.ofTag(change.path().name()));
  }
}
