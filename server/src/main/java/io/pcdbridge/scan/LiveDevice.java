package io.pcdbridge.scan;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A running device. Its futures always complete, and never exceptionally. */
public interface LiveDevice {
  Device config();

  DeviceStatus status();

  /** Looks at each watched tag, and so costs more than {@link #status}. */
  BadTags badTags();

  /**
   * The present quality of each tag that is being polled, by its name, also if it is only looked
   * at. A tag that waits for its first value is left out.
   */
  Map<String, Quality> polledQualities();

  /** How many tags are being polled. One that has several watches counts once. */
  int polledTags();

  SupervisionStatus supervision();

  /** Lets a heartbeat that depends on a client beat for another while. */
  void rearmHeartbeat();

  /**
   * Polls a tag for as long as the watch is open. The listener hears the first sample as soon as
   * there is one, then each change of quality at once, and changes of value at most once an
   * interval. The interval is raised to the tag's {@code minInterval}.
   */
  Watch watch(Tag tag, Duration interval, Consumer<Sample> listener);

  /** The same, but the listener also hears a sample whose value has not changed. */
  Watch watchEverySample(Tag tag, Duration interval, Consumer<Sample> listener);

  /**
   * Like {@link #watch}, for someone who is only looking. The tag is polled in the time that
   * clients leave, so its first sample may take long.
   */
  Watch watchInBackground(Tag tag, Duration interval, Consumer<Sample> listener);

  /** One sample per tag: from memory if that is young enough, otherwise from the device. */
  CompletableFuture<List<Sample>> read(List<Tag> tags, Duration maxAge);

  /**
   * Checks and sends writes, in order, and gives one result for each.
   *
   * @param patience a write that has not been sent after this long fails, and is never sent
   */
  default CompletableFuture<List<Result>> write(List<Write> writes, Duration patience) {
    return write(writes, () -> patience);
  }

  /** The same for writes with a deadline, which a pause on the way here must not put off. */
  CompletableFuture<List<Result>> write(List<Write> writes, Supplier<Duration> timeLeft);

  /** Calls one of the station's methods, in order with the writes. */
  CompletableFuture<Result> call(Method method, List<Object> arguments, Duration patience);
}
