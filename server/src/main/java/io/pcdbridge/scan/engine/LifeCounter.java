package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.Watch;
import org.jspecify.annotations.Nullable;

/** Doubts a device whose counter has not been seen to move, although its port may still answer. */
final class LifeCounter implements Watch {
  private final SupervisedDevice device;
  private final Supervision.LifeCounter settings;
  private final Loop loop;
  private final Trust trust;
  private final Herald herald;
  private final Watch watch;
  private Loop.Timer timer = Loop.Timer.NONE;
  private @Nullable Object last;
  private boolean overdue;
  private boolean reported;

  LifeCounter(
      SupervisedDevice device,
      Supervision.LifeCounter settings,
      Loop loop,
      Trust trust,
      Herald herald) {
    this.device = device;
    this.settings = settings;
    this.loop = loop;
    this.trust = trust;
    this.herald = herald;
    watch = device.watchOnLoop(settings.tag(), settings.interval(), this::sampled);
    expectChange();
  }

  @Override
  public void close() {
    watch.close();
    timer.cancel();
  }

  private void sampled(Sample sample) {
    Object value = sample.value();
    if (value != null && !value.equals(last)) {
      // The first value shows nothing yet, but the wait for a change can only begin with it.
      last = value;
      expectChange();
      overdue = false;
      trust.set(Trust.Ground.LIFE_COUNTER, null);
      if (reported) {
        reported = false;
        tell(PlantEvent.Kind.PROGRAM_RUNNING, "moves again");
      }
    } else if (overdue) {
      loop.execute(this::report);
    }
  }

  private void expectChange() {
    timer.cancel();
    timer =
        loop.schedule(
            settings.staleAfter().toNanos(),
            () -> {
              overdue = true;
              trust.set(
                  Trust.Ground.LIFE_COUNTER,
                  "the life counter at " + settings.tag().address() + " stands still");
              report();
            });
  }

  /** A device that is offline has been reported as that. */
  private void report() {
    if (overdue && !reported && device.status().online()) {
      reported = true;
      tell(PlantEvent.Kind.PROGRAM_STOPPED, "stands still, so its values are uncertain");
    }
  }

  private void tell(PlantEvent.Kind kind, String what) {
    String name = device.config().name();
    herald.tell(
        kind,
        name,
        "The life counter of device " + name + " at " + settings.tag().address() + " " + what);
  }
}
