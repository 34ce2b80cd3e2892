package io.pcdbridge.scan.engine.reading;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Whether a device's program is believed to run. If not, its values are there but uncertain. */
public final class ProgramState {
  /** Grounds for doubt. */
  public enum Ground {
    LIFE_COUNTER,
    CPU_STATE
  }

  private final Map<Ground, String> doubts = new EnumMap<>(Ground.class);
  private final Runnable changed;
  private volatile String doubt = "";

  public ProgramState(Runnable changed) {
    this.changed = changed;
  }

  /** From any thread. Empty if there is none. */
  public String doubt() {
    return doubt;
  }

  public void set(Ground ground, @Nullable String why) {
    boolean trusted = doubts.isEmpty();
    doubts.compute(ground, (same, before) -> why);
    doubt = String.join("; ", doubts.values());
    if (trusted != doubts.isEmpty()) {
      changed.run();
    }
  }

  /** What the device says about itself, such as its CPU state, is true whether or not it runs. */
  public Sample judge(Tag tag, Sample sample) {
    return doubt.isEmpty()
            || sample.quality() != Quality.GOOD
            || tag.details().origin() == Tag.Origin.DRIVER
        ? sample
        : new Sample(sample.value(), Quality.LAST_USABLE_VALUE, sample.epochMillis());
  }
}
