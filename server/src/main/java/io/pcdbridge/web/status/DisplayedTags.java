package io.pcdbridge.web.status;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The tags that open pages have on screen. They are polled in the background while they stay there.
 */
public final class DisplayedTags {
  public static final int MOST_PAGES = 32;
  public static final int MOST_TAGS = 200;
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  /** A reload that changes the device or the tag makes this another one. */
  private record Target(LiveDevice device, Tag tag) {}

  private record Watched(Watch watch, AtomicReference<Sample> latest) {}

  private final LivePlant plant;
  private final Leases<String, Screen> screens = new Leases<>();

  public DisplayedTags(LivePlant plant) {
    this.plant = plant;
  }

  /**
   * Makes these the tags of a page, and gives a reading for each. No tags end the page's lease.
   *
   * @return empty if too many other pages are open
   */
  public synchronized Optional<List<DisplayedValue>> show(String page, List<String> paths) {
    if (paths.isEmpty()) {
      screens.end(page);
      return Optional.of(List.of());
    }
    return screens.hasRoom(page, MOST_PAGES)
        ? Optional.of(
            screens
                .renew(page, added -> new Screen())
                .show(paths.stream().map(this::find).toList()))
        : Optional.empty();
  }

  /** To be called once a second. */
  public synchronized void age() {
    screens.age();
  }

  private Optional<Target> find(String path) {
    String[] parts = path.split("\\.", 2);
    return plant
        .device(parts[0])
        .filter(device -> parts.length == 2)
        .flatMap(
            device ->
                Optional.ofNullable(device.config().tags().get(parts[1]))
                    .map(tag -> new Target(device, tag)));
  }

  private static final class Screen implements Watch {
    private final Map<Target, Watched> watched = new HashMap<>();

    List<DisplayedValue> show(List<Optional<Target>> targets) {
      Set<Target> gone = new HashSet<>(watched.keySet());
      targets.forEach(target -> target.ifPresent(gone::remove));
      gone.forEach(target -> requireNonNull(watched.remove(target)).watch.close());
      return targets.stream()
          .map(target -> target.map(this::read).orElse(DisplayedValue.UNKNOWN))
          .toList();
    }

    @Override
    public void close() {
      show(List.of());
    }

    private DisplayedValue read(Target target) {
      Sample sample = watched.computeIfAbsent(target, Screen::watch).latest.get();
      return sample == null
          ? DisplayedValue.WAITING
          : DisplayedValue.of(sample, target.tag.codec().type());
    }

    private static Watched watch(Target target) {
      var latest = new AtomicReference<Sample>();
      return new Watched(
          target.device.watchInBackground(target.tag, INTERVAL, latest::set), latest);
    }
  }
}
