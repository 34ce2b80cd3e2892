package io.pcdbridge.web.api;

import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The configured tags that are known to be Bad: those that are being polled, and those that the
 * last {@link TagCheck} found. Looking at it asks no device.
 */
public final class BadTagList implements AutoCloseable {
  /** Its time is that of the check; null if it is being polled. */
  record Fault(Device device, Tag tag, Quality quality, @Nullable Instant time) {}

  /** The faults in the order of the configuration, and of how many tags nothing is known. */
  record Survey(List<Fault> faults, int configured, int unread) {}

  private final LivePlant plant;
  private final Clock clock;
  private volatile Optional<TagCheck> check = Optional.empty();

  public BadTagList(LivePlant plant, Clock clock) {
    this.plant = plant;
    this.clock = clock;
  }

  /** Takes time for each tag that is polled or bad, and none for the others. */
  public int count() {
    int count = 0;
    for (LiveDevice device : devices()) {
      Map<String, Quality> polled = device.polledQualities();
      Map<String, Sample> checked = checked(device, polled);
      count += checked.size();
      for (Map.Entry<String, Quality> each : polled.entrySet()) {
        boolean further = each.getValue().isFault() && !checked.containsKey(each.getKey());
        Tag tag = further ? device.config().tags().get(each.getKey()) : null;
        count += tag != null && DeviceFindings.counts(tag) ? 1 : 0;
      }
    }
    return count;
  }

  Survey survey() {
    List<Fault> all = new ArrayList<>();
    int configured = 0;
    int unread = 0;
    for (LiveDevice device : devices()) {
      Map<String, Quality> polled = device.polledQualities();
      Map<String, Sample> checked = checked(device, polled);
      DeviceFindings found = check.flatMap(last -> last.of(device)).orElse(null);
      for (Tag tag : device.config().tags().values()) {
        if (DeviceFindings.counts(tag)) {
          configured++;
          Quality present = polled.getOrDefault(tag.name(), Quality.OUT_OF_SERVICE);
          Sample earlier = checked.get(tag.name());
          if (present.isFault()) {
            all.add(new Fault(device.config(), tag, present, null));
          } else if (earlier != null) {
            Instant time = Instant.ofEpochMilli(earlier.epochMillis());
            all.add(new Fault(device.config(), tag, earlier.quality(), time));
          } else if (present == Quality.OUT_OF_SERVICE && (found == null || !found.hasRead(tag))) {
            unread++;
          }
        }
      }
    }
    return new Survey(all, configured, unread);
  }

  Optional<TagCheck.Progress> progress() {
    return check.map(TagCheck::progress);
  }

  /** One at a time: a check that is running goes on. */
  synchronized TagCheck.Progress startCheck() {
    TagCheck running =
        check.filter(TagCheck::isRunning).orElseGet(() -> TagCheck.start(plant, clock, check));
    check = Optional.of(running);
    return running.progress();
  }

  /** Also forgets what the last check found. True if it was running. */
  synchronized boolean stopCheck() {
    boolean running = check.filter(TagCheck::isRunning).isPresent();
    check.ifPresent(TagCheck::stop);
    check = Optional.empty();
    return running;
  }

  @Override
  public void close() {
    stopCheck();
  }

  private List<LiveDevice> devices() {
    return plant.channels().stream().flatMap(channel -> channel.devices().stream()).toList();
  }

  private Map<String, Sample> checked(LiveDevice device, Map<String, Quality> polled) {
    return check
        .flatMap(last -> last.of(device))
        .map(found -> found.faults(polled))
        .orElse(Map.of());
  }
}
