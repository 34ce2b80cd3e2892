package io.pcdbridge.web.status;

import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.PlantBindings;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The tags that open pages have on screen. They are polled in the background while they stay there.
 */
public final class DisplayedTags {
  public static final int MOST_PAGES = 32;
  public static final int MOST_TAGS = 200;
  private static final Duration INTERVAL = Duration.ofSeconds(1);

  /** A tag's value, or else its raw value. */
  private record Shown(TagPath path, boolean raw) {}

  private record Watched(LiveTag target, Watch watch, AtomicReference<Sample> latest) {}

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
  public synchronized Optional<List<DisplayedValue>> show(
      String page, List<String> paths, boolean raw) {
    if (paths.isEmpty()) {
      screens.end(page);
      return Optional.of(List.of());
    }
    return screens.hasRoom(page, MOST_PAGES)
        ? Optional.of(screens.renew(page, added -> Screen.open(plant)).show(paths, raw))
        : Optional.empty();
  }

  /** To be called once a second. */
  public synchronized void age() {
    screens.age();
  }

  /** The tags of one page. */
  private static final class Screen extends PlantBindings<Shown, Watched> {
    private final LivePlant plant;

    private Screen(LivePlant plant) {
      super(new HashMap<>());
      this.plant = plant;
    }

    static Screen open(LivePlant plant) {
      var screen = new Screen(plant);
      screen.followReloads(plant);
      return screen;
    }

    synchronized List<DisplayedValue> show(List<String> texts, boolean raw) {
      List<Optional<TagPath>> paths =
          texts.stream().map(text -> TagPath.parse(text).filter(path -> !path.raw())).toList();
      Set<Shown> wanted = new LinkedHashSet<>();
      for (TagPath path : paths.stream().flatMap(Optional::stream).toList()) {
        wanted.add(new Shown(path, false));
        if (raw) {
          wanted.add(new Shown(path, true));
        }
      }
      setKeys(wanted);
      return paths.stream()
          .map(path -> path.map(this::read).orElse(DisplayedValue.UNKNOWN))
          .toList();
    }

    @Override
    protected @Nullable Watched bind(Shown shown, @Nullable Watched earlier) {
      return find(shown).map(Screen::watch).orElse(null);
    }

    @Override
    protected boolean isCurrent(Shown shown, Watched watched) {
      return find(shown).equals(Optional.of(watched.target));
    }

    @Override
    protected void release(Watched watched) {
      watched.watch.close();
    }

    private Optional<LiveTag> find(Shown shown) {
      Optional<LiveTag> found = LiveTag.find(plant, shown.path);
      return shown.raw
          ? found.flatMap(
              live -> RawValues.of(live.tag()).map(raw -> new LiveTag(live.device(), raw)))
          : found;
    }

    private DisplayedValue read(TagPath path) {
      Watched watched = binding(new Shown(path, false));
      if (watched == null) {
        return DisplayedValue.UNKNOWN;
      }
      Sample sample = watched.latest.get();
      if (sample == null) {
        return DisplayedValue.WAITING;
      }
      DisplayedValue value = DisplayedValue.of(sample, watched.target.tag().codec());
      Watched raw = binding(new Shown(path, true));
      return raw == null
          ? value
          : value.withRaw(RawValues.beside(sample, raw.latest.get()), raw.target.tag().codec());
    }

    private static Watched watch(LiveTag target) {
      var latest = new AtomicReference<Sample>();
      return new Watched(
          target, target.device().watchInBackground(target.tag(), INTERVAL, latest::set), latest);
    }
  }
}
