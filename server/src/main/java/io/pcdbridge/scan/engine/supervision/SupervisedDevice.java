package io.pcdbridge.scan.engine.supervision;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import java.time.Duration;
import java.util.function.Consumer;

/** A device as its supervision sees it, which runs on the channel's loop. */
public interface SupervisedDevice extends LiveDevice {
  /** As {@link #watch}, but the listener is never called from another thread. */
  Watch watchOnLoop(Tag tag, Duration interval, Consumer<Sample> listener);
}
